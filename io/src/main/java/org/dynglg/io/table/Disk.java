package org.dynglg.io.table;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.dynglg.data.InputException;

/** Refuses, before any work, output that the disk has no room for. */
public final class Disk {
  /** A double written so that it reads back exactly, with its separator. */
  public static final int BYTES_PER_EXACT_NUMBER = 19;

  private static final double MEGABYTE = 1 << 20;

  private Disk() {}

  /**
   * Checks the disk of a file or folder, which need not exist yet. A pipe or a device always
   * passes.
   *
   * @param what the output, as the start of a sentence
   * @param remedy how to make it smaller, in lower case
   */
  public static void requireRoom(Path path, double bytes, String what, String remedy) {
    Path existing = path.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    File place = existing.toFile();
    // Some network file systems report no size at all.
    if ((place.isFile() || place.isDirectory()) && place.getTotalSpace() > 0) {
      long free = place.getUsableSpace();
      if (bytes > free) {
        throw new InputException(
            "%s would take about %s, but the disk of %s has %s free. Write to another disk, or %s."
                .formatted(what, size(bytes), path, size(free), remedy));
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
