package org.dynglg.io.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;
import org.dynglg.data.InputException;
import org.jspecify.annotations.Nullable;

/** A file that appears whole or not at all. A pipe or device is written in place. */
public final class AtomicFile implements Closeable {
  private final Path target;
  private final @Nullable Path temporary;
  private final FileChannel channel;
  private boolean setAside;

  private AtomicFile(Path target, @Nullable Path temporary, FileChannel channel) {
    this.target = target;
    this.temporary = temporary;
    this.channel = channel;
  }

  /** Starts a file, and makes its folder if need be. */
  public static AtomicFile create(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new InputException(path + " is a folder. Give the name of a file to write.");
    }
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      return new AtomicFile(path, null, FileChannel.open(path, StandardOpenOption.WRITE));
    }
    Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
    if (!Files.isDirectory(target.resolveSibling(""))) {
      Files.createDirectories(target.resolveSibling(""));
    }
    String unique = Integer.toHexString(ThreadLocalRandom.current().nextInt());
    Path temporary = target.resolveSibling("." + target.getFileName() + "." + unique + ".tmp");
    return new AtomicFile(
        target,
        temporary,
        FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE));
  }

  /** Writes a whole file. */
  public static void write(Path path, byte[] content) throws IOException {
    try (AtomicFile file = create(path)) {
      file.stream().write(content);
      file.commit();
    }
  }

  /** Where the content goes. It has no buffer; flush any of your own, and do not close it. */
  public OutputStream stream() {
    return Channels.newOutputStream(channel);
  }

  /** Puts the content on the disk, then gives it its name. */
  public void commit() throws IOException {
    commit(HeldFile.SYSTEM);
  }

  void commit(HeldFile files) throws IOException {
    if (temporary != null) {
      channel.force(false);
      channel.close();
      try {
        files.replace(temporary, target);
      } catch (HeldFile.InUseException e) {
        setAside = true;
        throw e;
      }
    }
  }

  /** Discards the content, unless it was committed. */
  @Override
  public void close() throws IOException {
    channel.close();
    if (temporary != null && !setAside) {
      Files.deleteIfExists(temporary);
    }
  }
}
