package org.dynglg.prediction;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.prior.SitePrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * u = ln λ1 at a batch of places, given one draw. A training site has its own. At new sites (n) it
 * follows {@link SitePrior} conditioned on the training sites (o), which is Gaussian with
 *
 * <pre>
 * mean        -ν1/2 + F1_n'β + C_no C_oo⁻¹ (u + ν1/2 - F1_o'β)
 * covariance  ν1 (C_nn - C_no C_oo⁻¹ C_on)
 * </pre>
 */
final class SiteFactorKriging {
  /** A conditional variance below this share of ν1 is rounding error, as where places coincide. */
  private static final double SINGULAR = 1e-12;

  /** u at each place of the current batch. */
  final double[] u;

  private final Places places;
  private final Parameters x;
  private final Problem problem;
  private final Field field;

  private final boolean logGaussian;

  private final Kriging kriging;
  private final double[] row;
  private final SemidefiniteCholesky root;
  private final double[][] covariance;
  private final Relay relay;

  /** What multiplies each place's conditional sd. */
  private final double[] scales;

  /** The draw's χ² for the {@link LocalScale}, in a model that has one. */
  double chiSquare = LocalScale.DEGREES;

  /** The support whose C_oo is decomposed for this draw. */
  private @Nullable Support support;

  /** The current batch, if it was set jointly and its u is random. */
  private @Nullable Batch random;

  /** A workspace that reads the draw from {@code x}. */
  SiteFactorKriging(Places places, Parameters x) {
    this.places = places;
    this.x = x;
    problem = places.query.problem();
    field =
        new Field(
            (distances, out) -> distances.correlateSiteFactors(x, out),
            s -> 1,
            s -> SitePrior.correlation(problem, s, s, x.gamma) - 1);
    logGaussian = problem.model().variant().space() == Mixing.LOG_GAUSSIAN;
    u = new double[places.batchSize];
    kriging = new Kriging(places, logGaussian && places.hasNewSite(0, places.size()));
    row = new double[places.supportSize];
    root = new SemidefiniteCholesky(u.length);
    covariance = Places.triangle(u.length);
    relay = new Relay(places, 1);
    scales = new double[u.length];
  }

  /** Takes in a new draw. */
  void condition() {
    support = null;
  }

  /** u less its mean, at a training site. */
  private double departure(int site) {
    double[] f1 = new double[problem.spaceSize()];
    Arrays.setAll(f1, k -> problem.spaceDesign(site, k));
    return x.u[site] - SitePrior.value(x.nu1, 0, f1, x.beta);
  }

  /** Returns whether any u of the batch is unknown given the draw. */
  private boolean setToMean(Batch batch) {
    int from = batch.from();
    int count = batch.count();
    boolean kriged = logGaussian && places.hasNewSite(from, batch.end());
    if (kriged) {
      if (!batch.support().equals(support)) {
        support = batch.support();
        kriging.decompose(support, field);
        kriging.observe(support, this::departure);
      }
      for (int i = 0; i < count; i++) {
        places.toSupport(from + i).correlateSiteFactors(x, row);
        kriging.setPlace(i, row);
      }
      kriging.solve(count);
    }
    for (int i = 0; i < count; i++) {
      int training = places.training(from + i);
      if (training >= 0) {
        u[i] = x.u[training];
      } else if (kriged) {
        double departure = kriging.mean(i);
        double[] f1 = places.query.spaceDesign(places.sites[from + i]);
        u[i] = SitePrior.value(x.nu1, departure, f1, x.beta);

        scales[i] =
            kriging.localFactor(
                places.nearest(from + i), 1 - kriging.explained(i, i), x.nu1, chiSquare);
      } else {
        // Without a log-Gaussian factor all sites share one u.
        u[i] = x.u[0];
      }
    }
    return kriged;
  }

  /** Sets each u of a batch {@code deviate} conditional standard deviations from its mean. */
  void setMarginal(Batch batch, double deviate) {
    boolean kriged = setToMean(batch);
    for (int i = 0; kriged && i < batch.count(); i++) {
      if (places.training(batch.from() + i) < 0) {
        u[i] += deviate * scales[i] * Math.sqrt(x.nu1 * Math.max(0, 1 - kriging.explained(i, i)));
      }
    }
  }

  /** Sets u to its mean at a batch's places, and prepares to {@link #draw} it. */
  void setJoint(Batch batch) {
    random = setToMean(batch) ? batch : null;
    if (random == null) {
      return;
    }
    int from = batch.from();
    for (int i = 0; i < batch.count(); i++) {
      places.toEarlier(from + i).correlateSiteFactors(x, covariance[i]);
      covariance[i][i] = 1;
      for (int j = 0; j <= i; j++) {
        boolean known = places.training(from + i) >= 0 || places.training(from + j) >= 0;
        covariance[i][j] =
            known
                ? 0
                : scales[i] * scales[j] * x.nu1 * (covariance[i][j] - kriging.explained(i, j));
      }
    }
    root.decompose(covariance, batch.count(), SINGULAR * x.nu1);
  }

  /** Writes a draw of u less its mean; false, with nothing written, if u is not random. */
  boolean draw(RandomGenerator stream, double[] departures) {
    Batch batch = random;
    if (batch != null) {
      relay.draw(
          0,
          batch.count(),
          j -> batch.from() + j,
          root,
          j -> u[j],
          j -> stream.nextGaussian(),
          departures);
    }
    return batch != null;
  }
}
