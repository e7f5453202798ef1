package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import org.dynglg.kernel.LogProduct;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.neighbour.PatchFactor;
import org.dynglg.work.Blocks;
import org.hipparchus.stat.StatUtils;

/**
 * The map for a field over the sites whose prior is given by {@link Conditionals}: u, or μ.
 *
 * <p>It takes the sites in order. Given the earlier ones, a site's prior is N(m, 1/p). All the
 * data, at this site and at later ones, are summed up by a <i>message</i> exp(x (η + k'x_N) - I
 * x²/2). So
 *
 * <pre>
 * x = (p m + η + k'x_N) / (p + I) + w / √(p + I)
 * </pre>
 *
 * m and p follow the hyperparameters exactly, and the messages stay as they were at the centre.
 */
final class SiteField {
  /** The prior, which the owner decomposes before each call. */
  final Conditionals prior;

  /** The field's prior mean, which the owner sets; and the derivatives by it. */
  final double[] mean;

  final double[] byMean;

  /** The field, and the derivatives by it, which the owner sets and the chain rule uses up. */
  final double[] values;

  final double[] byValue;

  private final Layout.Span span;
  private final int[] order;

  /** I on the diagonal, and -k beside it. */
  private SiteMatrix messages;

  private final double[] linear;

  // What forward leaves for the chain rule: x less its prior mean, m, and 1/√(p + I).
  private final double[] departures;
  private final double[] expected;
  private final double[] sds;

  /** The derivatives by the logarithms of the prior's sd, nugget and range. */
  record ByPrior(double logSd, double logNugget, double logRange) {}

  SiteField(Layout layout, Layout.Span span) {
    this.span = span;
    prior = new Conditionals(layout.problem.approximation().priors());
    order = prior.neighbourhood.order;
    messages = new SiteMatrix(layout.problem.approximation().likelihood());
    mean = new double[order.length];
    byMean = new double[order.length];
    values = new double[order.length];
    byValue = new double[order.length];
    linear = new double[order.length];
    departures = new double[order.length];
    expected = new double[order.length];
    sds = new double[order.length];
  }

  /**
   * Finds the messages by integrating the sites out, the last first, and sets each η so that w = 0
   * gives the centre. The prior and its mean must be set.
   *
   * @param information the data's, which becomes the messages
   */
  void fit(SiteMatrix information, double[] centre) {
    messages = information;
    for (int rank = order.length - 1; rank >= 0; rank--) {
      passOn(order[rank]);
    }
    Arrays.setAll(departures, s -> centre[s] - mean[s]);
    for (int s = 0; s < order.length; s++) {
      linear[s] =
          messages.diagonal[s] * centre[s]
              - pull(s, centre)
              + prior.innovation(s, departures) / prior.variances[s];
    }
  }

  /** Integrating a site out leaves p b b' - (p b + k)(p b + k)'/(p + I) on its neighbours. */
  private void passOn(int site) {
    int[] near = messages.neighbours[site];
    double[] row = messages.entries[site];
    if (!(messages.diagonal[site] > 0)) {
      messages.diagonal[site] = 0;
      Arrays.fill(row, 0);
    }
    // The prior's neighbours are the first of the likelihood's.
    double[] b = Arrays.copyOf(prior.weights[site], near.length);
    double p = 1 / prior.variances[site];
    double own = messages.diagonal[site];
    for (int j = 0; j < near.length; j++) {
      for (int k = 0; k <= j; k++) {
        double left = p * (own * b[j] * b[k] + b[j] * row[k] + row[j] * b[k]) - row[j] * row[k];
        messages.add(near[j], near[k], left / (p + own));
      }
    }
  }

  /** k'x_N. */
  private double pull(int site, double[] field) {
    int[] near = messages.neighbours[site];
    double[] row = messages.entries[site];
    double sum = 0;
    for (int j = 0; j < near.length; j++) {
      sum -= row[j] * field[near[j]];
    }
    return sum;
  }

  /** Sets the values, and adds their log prior and Jacobian. */
  void forward(Evaluation point) {
    double squares = 0;
    for (int s : order) {
      double p = 1 / prior.variances[s];
      departures[s] = 0;
      expected[s] = mean[s] - prior.innovation(s, departures);
      double sd = 1 / Math.sqrt(p + messages.diagonal[s]);
      sds[s] = sd;
      values[s] =
          sd * (sd * (p * expected[s] + linear[s] + pull(s, values)) + point.y[span.from() + s]);
      departures[s] = values[s] - mean[s];
      squares += p * (values[s] - expected[s]) * (values[s] - expected[s]);
    }
    point.logPosterior -= (squares + LogProduct.of(prior.variances, 0, order.length)) / 2;
    point.logMap += LogProduct.of(sds, 0, order.length);
  }

  /** The chain rule, to w, to the prior mean and to the prior's conditionals. */
  void pullBack(Evaluation point) {
    Arrays.fill(byMean, 0);
    for (int rank = order.length - 1; rank >= 0; rank--) {
      pullBack(point, order[rank]);
    }
  }

  /** The rest of it, to the prior's parameters. */
  ByPrior pullBackPrior(Blocks blocks) {
    ByPrior[] shares = new ByPrior[prior.factors.length];
    blocks.run(
        shares.length,
        p -> {
          PatchFactor factor = prior.factors[p];
          double byLogRange = factor.pullBack().logRange();
          shares[p] =
              new ByPrior(
                  StatUtils.sum(factor.byLogSd), StatUtils.sum(factor.byLogNugget), byLogRange);
        });
    return Arrays.stream(shares)
        .reduce(
            (a, b) ->
                new ByPrior(a.logSd + b.logSd, a.logNugget + b.logNugget, a.logRange + b.logRange))
        .orElseThrow();
  }

  private void pullBack(Evaluation point, int s) {
    double p = 1 / prior.variances[s];
    double variance = sds[s] * sds[s];
    double innovation = values[s] - expected[s];
    double by = byValue[s] - p * innovation;
    double byExpected = p * (innovation + by * variance);
    double w = point.y[span.from() + s];
    point.byY[span.from() + s] = by * sds[s];
    double byPrecision =
        (prior.variances[s] - variance - innovation * innovation) / 2
            + by * variance * (sds[s] * w / 2 - innovation);
    prior.byVariance[s] = -p * p * byPrecision;
    byMean[s] += byExpected;
    int[] near = messages.neighbours[s];
    double[] b = prior.weights[s];
    double[] byWeight = prior.byWeight[s];
    for (int j = 0; j < b.length; j++) {
      byWeight[j] = byExpected * departures[near[j]];
      byValue[near[j]] += byExpected * b[j];
      byMean[near[j]] -= byExpected * b[j];
    }
    double[] row = messages.entries[s];
    for (int j = 0; j < near.length; j++) {
      byValue[near[j]] -= by * variance * row[j];
    }
  }
}
