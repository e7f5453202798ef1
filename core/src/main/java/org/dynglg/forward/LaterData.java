package org.dynglg.forward;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.model.Transform;
import org.dynglg.prediction.Query;
import org.dynglg.prediction.Request;
import org.dynglg.problem.Problem;

/** The responses and covariates of the fitted sites after the fitted times. Immutable. */
final class LaterData {
  final Problem problem;

  /** The time after the last that is held here. */
  final int end;

  private final Panel panel;
  private final int[] panelSites;
  private final double[][][] meanDesigns;
  private final double[][] timeDesigns;

  /** Takes the times up to {@code end} from a panel that starts at the first fitted time. */
  LaterData(Problem problem, Panel whole, int end) {
    this.problem = problem;
    this.end = end;
    panel = whole.timeRange(0, end);
    int first = problem.timeCount();
    panelSites = problem.sites().names().stream().mapToInt(panel.sites()::indexOf).toArray();
    Query query = new Query(problem, Request.of(panel, 0, (t, s) -> t >= first && isFitted(s)));
    meanDesigns = new double[end - first][panelSites.length][problem.meanSize()];
    timeDesigns = new double[end - first][];
    for (int t = first; t < end; t++) {
      for (int s = 0; s < panelSites.length; s++) {
        for (int k = 0; k < problem.meanSize(); k++) {
          meanDesigns[t - first][s][k] = orTypical(query.meanDesign(t, panelSites[s], k));
        }
      }
      timeDesigns[t - first] =
          Arrays.stream(query.timeDesign(t)).map(LaterData::orTypical).toArray();
    }
  }

  private boolean isFitted(int panelSite) {
    return problem.sites().indexOf(panel.sites().names().get(panelSite)) >= 0;
  }

  /** A covariate may be missing only where no response is. Its fitted mean then stands in. */
  private static double orTypical(double scaled) {
    return Double.isNaN(scaled) ? 0 : scaled;
  }

  /** A response on the original scale, or NaN. */
  double observed(int t, int site) {
    return panel.response(t, panelSites[site]);
  }

  /** The scaled z, which is not finite if the response is missing or has no transform. */
  double response(int t, int site) {
    return problem.responseScale().apply(problem.model().transform().apply(observed(t, site)));
  }

  /** The sites with a response, which are scored. */
  int[] scored(int t) {
    return IntStream.range(0, panelSites.length)
        .filter(s -> !Double.isNaN(observed(t, s)))
        .toArray();
  }

  /** Those of them that the filter can learn from. */
  int[] usable(int t) {
    return Arrays.stream(scored(t)).filter(s -> Double.isFinite(response(t, s))).toArray();
  }

  /** Those of them whose response has a density on the original scale. */
  int[] continuous(int t) {
    boolean all = problem.model().transform() == Transform.NONE;
    return Arrays.stream(scored(t)).filter(s -> all || observed(t, s) > 0).toArray();
  }

  /** F at a cell. */
  double[] meanDesign(int t, int site) {
    return meanDesigns[t - problem.timeCount()][site];
  }

  /** F2 at a time. */
  double[] timeDesign(int t) {
    return timeDesigns[t - problem.timeCount()];
  }
}
