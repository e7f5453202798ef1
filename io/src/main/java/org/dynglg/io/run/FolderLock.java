package org.dynglg.io.run;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.dynglg.data.InputException;
import org.slf4j.LoggerFactory;

/** The sole right to write a run folder. The system gives it up when the process ends. */
final class FolderLock implements Closeable {
  // Closing a second channel to a locked file would drop this process's lock, so none is opened.
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel channel;

  FolderLock(Layout layout) throws IOException {
    folder = layout.folder().toRealPath();
    if (!HELD.add(folder)) {
      throw busy(layout);
    }
    try {
      channel = FileChannel.open(layout.lock(), CREATE, WRITE);
    } catch (IOException e) {
      HELD.remove(folder);
      throw e;
    }
    try {
      if (channel.tryLock() == null) {
        close();
        throw busy(layout);
      }
    } catch (IOException e) {
      // Some clusters mount their file systems without locks.
      LoggerFactory.getLogger(FolderLock.class)
          .warn(
              "Cannot lock {} ({}). Run only one command on it at a time.", folder, e.getMessage());
    }
  }

  private static InputException busy(Layout layout) {
    return new InputException(
        "Another dynglg process is using "
            + layout.folder()
            + ". Wait for it to end, or use another folder.");
  }

  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      HELD.remove(folder);
    }
  }
}
