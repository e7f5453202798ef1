package org.dynglg.report.page;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.Fit;
import org.dynglg.check.FittedMean;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/** The posterior: a table of the parameters, and the paper's pictures. */
final class EstimatesSection {
  private EstimatesSection() {}

  static Data of(Fit fit, ConvergenceSection convergence, Stride times) {
    Problem problem = fit.problem();
    Variables layout = fit.layout();
    List<Data> parameters = new ArrayList<>();
    for (int v = 0; v <= layout.start("scale2") + problem.spaceSize(); v++) {
      parameters.add(convergence.variable(v));
    }
    Curves curves = Curves.of(fit, times);
    Data section =
        new Data()
            .children("parameters", parameters)
            .children("theta", states(fit, "theta", problem.meanNames(), times))
            .children("eta", states(fit, "eta", fit.model().timeVariance(), times))
            .child("deviation", curves.deviation().data())
            .child("drift", curves.drift().data())
            .child("correlation", curves.correlation().data().number("width", curves.width()))
            .child("means", means(fit, times))
            .number("curveDraws", curves.draws());
    addBySite(section, "levels", fit, "level");
    addBySite(section, "siteFactors", fit, "site_factor");
    addBySite(section, "noiseFactors", fit, "noise_factor");
    return section;
  }

  /** Adds the band of a family that has a variable for each site, if the model has it. */
  private static void addBySite(Data section, String key, Fit fit, String family) {
    int start = fit.layout().start(family);
    if (start >= 0) {
      Stride sites = new Stride(1, fit.problem().siteCount());
      section.child(key, Band.ofSummaries(fit.summaries(), start, sites).data());
    }
  }

  /** The response and its fitted mean at each time, both averaged over the sites observed then. */
  private static Data means(Fit fit, Stride times) {
    Problem problem = fit.problem();
    Parameters x = fit.posteriorMean();
    double[] observed = new double[times.count()];
    double[] fitted = new double[times.count()];
    for (int i = 0; i < observed.length; i++) {
      int t = i * times.step();
      int count = 0;
      for (int s = 0; s < problem.siteCount(); s++) {
        if (problem.isObserved(t, s)) {
          count++;
          observed[i] += problem.response(t, s);
          fitted[i] += FittedMean.at(problem, x, t, s);
        }
      }
      observed[i] = problem.responseScale().invert(observed[i] / count);
      fitted[i] = problem.responseScale().invert(fitted[i] / count);
    }
    return new Data().plotted("observed", observed).plotted("fitted", fitted);
  }

  /** The intercept's band and then each covariate's; none if the model lacks the family. */
  private static List<Data> states(Fit fit, String family, List<String> covariates, Stride times) {
    List<Data> bands = new ArrayList<>();
    int start = fit.layout().start(family);
    for (int k = 0; start >= 0 && k <= covariates.size(); k++) {
      Band band = Band.ofSummaries(fit.summaries(), start + k * fit.problem().timeCount(), times);
      Data data = band.data().flag("wave", family.equals("theta") && k > fit.model().mean().size());
      bands.add(k == 0 ? data : data.text("covariate", covariates.get(k - 1)));
    }
    return bands;
  }
}
