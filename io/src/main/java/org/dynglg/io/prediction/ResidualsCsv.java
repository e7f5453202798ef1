package org.dynglg.io.prediction;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dynglg.Fit;
import org.dynglg.check.FittedMean;
import org.dynglg.data.Sites;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.io.time.Timeline;
import org.dynglg.model.Transform;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/** The table of the fitted mean and the residual at each cell that a fit saw. */
public final class ResidualsCsv {
  private static final List<String> COLUMNS =
      List.of("site", "date", "observed", "fitted", "residual", "transformed_residual");

  /** The file's first line. */
  public static final String HEADER = String.join(",", COLUMNS);

  private ResidualsCsv() {}

  /** Writes the rows, by site and then time. */
  public static void write(Fit fit, Timeline timeline, Path file) throws IOException {
    Problem problem = fit.problem();
    Sites sites = problem.sites();
    Transform transform = problem.model().transform();
    // The mean is linear in the unknowns, so its value at their mean is its posterior mean.
    Parameters x = fit.posteriorMean();
    try (CsvWriter csv = CsvWriter.create(file)) {
      csv.header(COLUMNS);
      for (int s = 0; s < sites.size(); s++) {
        for (int t = 0; t < problem.timeCount(); t++) {
          if (problem.isObserved(t, s)) {
            double observed = problem.panel().response(t, problem.panelSite(s));
            double mean = problem.responseScale().invert(FittedMean.at(problem, x, t, s));
            double fitted = transform.invert(mean);
            csv.text(sites.names().get(s)).text(timeline.label(t)).number(observed);
            csv.number(fitted).number(observed - fitted).number(transform.apply(observed) - mean);
            csv.endRow();
          }
        }
      }
      csv.commit();
    }
  }
}
