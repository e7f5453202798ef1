package org.dynglg.io.run;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One chain's draws, as a file of {@link Stripe}s. The last is padded with zeros and rewritten as
 * it fills; that changes no earlier draw's bytes, so a torn write spoils nothing that was saved.
 */
final class DrawsFile implements Closeable {
  private final Path path;
  private final int width;
  private final FileChannel channel;
  // The stripe being filled, in a file that is open for writing.
  private @Nullable Stripe last;
  private int draws;
  private int written;
  private long fullChecksum;

  DrawsFile(Path path, int width, boolean writable) throws IOException {
    this.path = path;
    this.width = width;
    channel = writable ? FileChannel.open(path, CREATE, READ, WRITE) : FileChannel.open(path, READ);
    last = writable ? new Stripe(width) : null;
  }

  /** Reads the first draws, to go on after them; tells whether they have the given checksum. */
  boolean verify(int count, long checksum) throws IOException {
    if (channel.size() < Stripe.offset(width, Stripe.countFor(count), 0)) {
      return false;
    }
    Stripe stripe = last == null ? new Stripe(width) : last;
    for (int index = 0; index < Stripe.countFor(count); index++) {
      read(stripe, index, 0);
      if (index < count / Stripe.DRAWS) {
        fullChecksum = stripe.checksum(fullChecksum);
      }
    }
    stripe.clearFrom(count % Stripe.DRAWS);
    draws = count;
    written = count;
    return checksum(stripe) == checksum;
  }

  /** Drops whatever the file holds beyond the verified draws. */
  void truncate() throws IOException {
    channel.truncate(Stripe.offset(width, Stripe.countFor(draws), 0));
    if (draws % Stripe.DRAWS > 0) {
      writeLast();
    }
  }

  void append(double[] row) {
    Stripe stripe = Objects.requireNonNull(last);
    stripe.putRow(draws++ % Stripe.DRAWS, row);
    if (draws % Stripe.DRAWS == 0) {
      writeLast();
      fullChecksum = stripe.checksum(fullChecksum);
      stripe.clearFrom(0);
    }
  }

  /** Makes every draw readable. */
  void flush() {
    if (written < draws) {
      writeLast();
    }
  }

  /** Makes every draw survive a power cut, and gives their checksum. */
  long sync() {
    flush();
    try {
      channel.force(false);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + path, e);
    }
    return checksum(Objects.requireNonNull(last));
  }

  private long checksum(Stripe partial) {
    return draws % Stripe.DRAWS == 0 ? fullChecksum : partial.checksum(fullChecksum);
  }

  private void writeLast() {
    try {
      Objects.requireNonNull(last)
          .write(channel, Stripe.offset(width, (draws - 1) / Stripe.DRAWS, 0));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + path, e);
    }
    written = draws;
  }

  /** Fills {@code into} from a stripe's columns, starting at {@code column}. Thread-safe. */
  void read(Stripe into, int stripe, int column) {
    try {
      into.read(channel, Stripe.offset(width, stripe, column));
    } catch (IOException e) {
      // An interrupt closes the channel too, and raises a subclass.
      if (e.getClass() == ClosedChannelException.class) {
        throw new UncheckedIOException(path + " has been closed. Open its run again.", e);
      }
      throw new UncheckedIOException("Cannot read " + path, e);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
