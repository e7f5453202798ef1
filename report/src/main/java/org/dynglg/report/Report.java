package org.dynglg.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.dynglg.io.Run;
import org.dynglg.io.run.RunFolder;
import org.dynglg.report.page.RunReport;

/** Writes the report of a run: one HTML file that opens offline, as {@code dynglg report} does. */
public final class Report {
  private Report() {}

  /**
   * Writes {@code report.html} in the run's folder, and returns its path.
   *
   * @throws UncheckedIOException if it cannot be written
   */
  public static Path write(Run run) {
    return write(run, run.path().resolve(RunFolder.REPORT));
  }

  /**
   * Writes the report to a file, in place of any that is there, and returns its path.
   *
   * @throws UncheckedIOException if it cannot be written
   */
  public static Path write(Run run, Path file) {
    try {
      RunReport.write(run.folder(), file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file;
  }
}
