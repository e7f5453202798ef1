package org.dynglg.io.table;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.dynglg.data.InputException;

/** Refuses, before any work, output that the disk has no room for. */
public final class Disk {
  /** A double written so that it reads back exactly, with its separator. */
  public static final int BYTES_PER_EXACT_NUMBER = 19;

  private static final double MEGABYTE = 1 << 20;

  /** So many bytes at a file or folder, which need not exist yet. */
  public record Claim(Path path, double bytes) {
    /** The nearest file or folder that exists. */
    private File place() {
      Path existing = path.toAbsolutePath();
      while (!Files.exists(existing) && existing.getParent() != null) {
        existing = existing.getParent();
      }
      return existing.toFile();
    }

    /** The size of its disk, which tells disks apart; 0 for a pipe, a device or an unknown size. */
    private long diskSize() {
      File place = place();
      return place.isFile() || place.isDirectory() ? place.getTotalSpace() : 0;
    }
  }

  private Disk() {}

  /** Checks a single claim. */
  public static void requireRoom(Path path, double bytes, String what, String remedy) {
    requireRoom(List.of(new Claim(path, bytes)), what, remedy);
  }

  /**
   * Checks that each disk has room for all the claims on it.
   *
   * @param what the output, as the start of a sentence
   * @param remedy how to make it smaller, in lower case
   */
  public static void requireRoom(List<Claim> claims, String what, String remedy) {
    for (Claim claim : claims) {
      long disk = claim.diskSize();
      double bytes =
          claims.stream().filter(own -> own.diskSize() == disk).mapToDouble(Claim::bytes).sum();
      long free = claim.place().getUsableSpace();
      if (disk > 0 && bytes > free) {
        throw new InputException(
            "%s would take about %s, but the disk of %s has %s free. Write to another disk, or %s."
                .formatted(what, size(bytes), claim.path(), size(free), remedy));
      }
    }
  }

  private static String size(double bytes) {
    double amount = bytes / MEGABYTE;
    int unit = 0;
    for (; amount >= 1024 && unit < 2; unit++) {
      amount /= 1024;
    }
    return String.format(Locale.ROOT, "%.1f %cB", amount, "MGT".charAt(unit));
  }
}
