package org.dynglg.simulation;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.dynglg.data.Panel;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.prior.LevelPrior;
import org.dynglg.prior.SitePrior;
import org.dynglg.prior.TimePrior;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.Imputation;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Priors;
import org.dynglg.problem.Problem;
import org.dynglg.work.Streams;
import org.ojalgo.matrix.store.MatrixStore;

/**
 * The model's equations from the top down, on the scaled problem: the static parameters, u, η, v,
 * the sites' levels, θ and z. Each stage has its own stream, so changing one leaves the others'
 * random numbers alone.
 */
final class Generator {
  /** The first address of the stages' streams, apart from those of the network and the gaps. */
  private static final int MODEL_STREAMS = 2;

  /** The stages of the hierarchy. The position of each is part of every seed's meaning. */
  private enum Stage {
    STATICS,
    SITES,
    VARIANCE_STATES,
    TIMES,
    MEAN_STATES,
    RESPONSES,
    LEVELS,
    MEMORY,
    FIRST_RESIDUAL
  }

  private final Problem problem;
  private final Given given;
  private final long seed;
  private final int n;

  Generator(Problem problem, Given given, long seed) {
    this.problem = problem;
    this.given = given;
    this.seed = seed;
    n = problem.siteCount();
  }

  private Variates variates(Stage stage) {
    return new Variates(Streams.of(seed, Streams.Use.SIMULATION, MODEL_STREAMS, stage.ordinal()));
  }

  /** Draws every unknown, except those that were given. */
  Parameters parameters() {
    Parameters x = new Parameters(problem);
    drawStatics(x, variates(Stage.STATICS));
    drawSites(x, variates(Stage.SITES));
    if (problem.timeSize() > 0) {
      Dynamics law = problem.varianceDynamics();
      drawStates(
          "eta",
          law,
          law.discount(),
          StatePath.byInformation(t -> varianceInformation(x, t)),
          x.eta);
    }
    drawTimes(x, variates(Stage.TIMES));
    if (problem.model().hasSiteLevels()) {
      SiteLevels.draw(problem, given, variates(Stage.LEVELS), x);
    }
    if (problem.model().hasMemory()) {
      drawMemory(x, variates(Stage.MEMORY));
    }
    StatePath.Update update = residuals(x).meanUpdate();
    drawStates("theta", problem.meanDynamics(), x.delta1, update, x.theta);
    return x;
  }

  private ResidualProcess residuals(Parameters x) {
    return problem.isApproximate()
        ? new ApproximateResiduals(problem, x)
        : new ExactResiduals(problem, x);
  }

  /** A given value still takes its draw, so that giving one leaves the others as they were. */
  private void drawStatics(Parameters x, Variates variates) {
    Priors priors = problem.priors();
    x.sigma2 = given.scalar("sigma2", variates.from(priors.sigma2()));
    double tau2 = given.scalar("tau2", variates.from(priors.tau2()));
    x.tau2 = problem.model().hasNugget() ? tau2 : 0;
    x.phi = given.scalar("phi", variates.from(priors.phi()));
    x.alpha = given.scalar("alpha", variates.from(priors.alpha()));
    x.nu1 = given.scalar("nu1", variates.from(priors.nu1()));
    x.gamma = given.scalar("gamma", variates.from(priors.gamma()));
    x.nu2 = given.scalar("nu2", variates.from(priors.nu2()));
    double delta1 = given.scalar("delta1", variates.from(priors.delta1()));
    x.delta1 = problem.meanDynamics().isLearned() ? delta1 : x.delta1;
    Arrays.setAll(x.beta, k -> variates.from(priors.beta()));
    given.beta().ifPresent(beta -> Arrays.setAll(x.beta, k -> beta[k]));
  }

  private void drawMemory(Parameters x, Variates variates) {
    Priors priors = problem.priors();
    x.rho = given.scalar("rho", variates.from(priors.rho()));
    x.rhoTotal = given.scalar("rho_total", variates.from(priors.rhoTotal()));
    if (given.has("rho_regional")) {
      x.rhoTotal = x.rho + given.scalar("rho_regional", 0);
    }
    x.upwindEast = given.scalar("upwind_east", variates.from(priors.upwind()));
    x.upwindNorth = given.scalar("upwind_north", variates.from(priors.upwind()));
  }

  private void drawSites(Parameters x, Variates variates) {
    Mixing law = problem.model().variant().space();
    if (law == Mixing.GAMMA) {
      Arrays.fill(x.u, variates.logStudentFactor(x.nu1));
    } else if (law == Mixing.LOG_GAUSSIAN) {
      double[] field =
          variates.field(problem, (i, j) -> SitePrior.correlation(problem.distance(i, j), x.gamma));
      double[] f1 = new double[problem.spaceSize()];
      for (int s = 0; s < n; s++) {
        for (int k = 0; k < f1.length; k++) {
          f1[k] = problem.spaceDesign(s, k);
        }
        x.u[s] = SitePrior.value(x.nu1, Math.sqrt(x.nu1) * field[s], f1, x.beta);
      }
    }
    given.logs("lambda1").ifPresent(u -> Arrays.setAll(x.u, s -> u[u.length == 1 ? 0 : s]));
  }

  private void drawTimes(Parameters x, Variates variates) {
    Mixing law = problem.model().variant().time();
    double[] f2 = new double[problem.timeSize()];
    for (int t = 0; t < x.v.length; t++) {
      if (law == Mixing.GAMMA) {
        x.v[t] = variates.logStudentFactor(x.nu2);
      } else if (law == Mixing.LOG_GAUSSIAN) {
        for (int k = 0; k < f2.length; k++) {
          f2[k] = problem.timeDesign(t, k);
        }
        x.v[t] = TimePrior.value(x.nu2, Math.sqrt(x.nu2) * variates.normal(), f2, x.eta[t]);
      }
    }
    given.logs("lambda2").ifPresent(v -> Arrays.setAll(x.v, t -> v[t]));
  }

  private void drawStates(
      String name, Dynamics law, double delta, StatePath.Update update, double[][] path) {
    if (given.state(name, 0).isPresent()) {
      Arrays.setAll(path, t -> given.state(name, t).orElseThrow());
    } else {
      Variates variates = variates(name.equals("eta") ? Stage.VARIANCE_STATES : Stage.MEAN_STATES);
      StatePath.draw(law, delta, given.state(name + "0", 0), update, variates, path);
    }
  }

  /** What v_t tells η's filter: F2_t F2_t' / ν2. There is a v_t at every time, observed or not. */
  private MatrixStore<Double> varianceInformation(Parameters x, int t) {
    int p = problem.timeSize();
    return Variates.matrix(
        p, p, (i, j) -> problem.timeDesign(t, i) * problem.timeDesign(t, j) / x.nu2);
  }

  /**
   * The responses in the user's units, as {@code [time][site of the panel]}, gaps included. It adds
   * to x the starting residual and any imputed gaps.
   */
  double[][] responses(Parameters x) {
    Panel panel = problem.panel();
    Transform transform = problem.model().transform();
    x.startResidual = variates(Stage.FIRST_RESIDUAL).normal();
    double[][] residuals = residuals(x).draw(x.startResidual, variates(Stage.RESPONSES));
    double[][] responses = new double[panel.times()][panel.sites().size()];
    for (int t = 0; t < responses.length; t++) {
      Arrays.fill(responses[t], Double.NaN);
      for (int s = 0; s < n; s++) {
        int time = t;
        int site = problem.panelSite(s);
        ToDoubleFunction<String> covariates = name -> panel.covariate(name, time, site);
        double z = x.theta[t][0];
        for (int k = 1; k < problem.meanSize(); k++) {
          z += problem.meanDesign(t, k, covariates) * x.theta[t][k];
        }
        z += LevelPrior.at(problem.knots(), x, t, s) + residuals[t][s];
        double response = transform.invert(problem.responseScale().invert(z));
        if (Double.isInfinite(response)
            || (problem.isObserved(t, s) && !Double.isFinite(transform.apply(response)))) {
          throw Variates.overflow();
        }
        responses[t][problem.panelSite(s)] = response;
      }
    }
    impute(x, residuals);
    return responses;
  }

  /** An imputed gap has the covariates that a fit gives it, and not the network's. */
  private void impute(Parameters x, double[][] residuals) {
    Imputation gaps = problem.imputation();
    for (int gap = 0; gap < gaps.count(); gap++) {
      int t = gaps.times[gap];
      int s = gaps.sites[gap];
      x.imputed[gap] = LevelPrior.at(problem.knots(), x, t, s) + residuals[t][s];
      for (int k = 0; k < problem.meanSize(); k++) {
        x.imputed[gap] += gaps.meanDesign(t, s, k) * x.theta[t][k];
      }
    }
  }
}
