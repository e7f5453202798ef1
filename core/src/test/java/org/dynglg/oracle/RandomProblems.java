package org.dynglg.oracle;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Correlation;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Variant;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/** Small random problems. Consecutive cases cycle through every mix of the model's options. */
public final class RandomProblems {
  private RandomProblems() {}

  /** Noise at random sites, with covariates "moving", "other" and "fixed". */
  public static Panel panel(SplittableRandom random, int n, int times, double missing) {
    List<String> names = IntStream.range(0, n).mapToObj(s -> "s" + (100 + s)).toList();
    Sites sites = Sites.planar(names, random.doubles(n).toArray(), random.doubles(n).toArray());
    double[][] z = normals(random, times, n);
    for (int t = 0; t < times; t++) {
      boolean wholeTime = random.nextDouble() < missing / 2;
      for (int s = 0; s < n; s++) {
        boolean gap = t != 1 && t != 2 && (wholeTime || random.nextDouble() < missing);
        z[t][s] = gap ? Double.NaN : 5 + 2 * z[t][s];
      }
    }
    return Panel.of(sites, z)
        .withCovariate("moving", normals(random, times, n))
        .withCovariate("other", normals(random, times, n))
        .withSiteCovariate("fixed", normals(random, 1, n)[0]);
  }

  /** The Full model, with the nugget, W, G and gaps chosen by the case's number. */
  public static Problem problem(int number) {
    SplittableRandom random = new SplittableRandom(number);
    return problem(number, random.nextInt(5, 12), random.nextInt(6, 11));
  }

  public static Problem problem(int number, int n, int times) {
    SplittableRandom random = new SplittableRandom(number).split();
    Panel panel = panel(random, n, times, number / 2 % 2 == 0 ? 0.25 : 0);
    String[] mean =
        List.of("fixed", "moving", "other").subList(0, random.nextInt(4)).toArray(String[]::new);
    Model model =
        Model.of(Variant.Full)
            .withNugget(number % 2 == 0)
            .withMean(mean)
            .withSpaceVariance("fixed")
            .withTimeVariance("moving")
            .withCorrelation(Correlation.values()[Math.max(0, random.nextInt(-3, 6))])
            .withPrior("theta0", Prior.normal(0.3, 2))
            .withPrior("eta0", Prior.normal(-0.2, 0.7))
            .withPrior("beta", Prior.normal(0.1, 0.5))
            .withMeanEvolution(evolution(number, mean.length + 1, true, random))
            .withVarianceEvolution(evolution(number, 2, false, random));
    return Problem.of(panel, model);
  }

  /** The same with levels and memory, or in some cases one of them. Its G is never singular. */
  public static Problem withAdditions(int number) {
    SplittableRandom random = new SplittableRandom(number);
    Problem plain =
        problem(number % 24 + number / 24 * 36, random.nextInt(5, 10), random.nextInt(6, 18));
    return Problem.of(
        plain.panel(), plain.model().withSiteLevels(number % 5 != 3).withMemory(number % 5 != 4));
  }

  private static Evolution evolution(
      int number, int p, boolean learnable, SplittableRandom random) {
    Evolution evolution =
        switch (number / 4 % 3) {
          case 0 -> Evolution.discount(random.nextDouble(0.6, 1));
          case 1 -> learnable ? Evolution.learnedDiscount() : Evolution.discount(1);
          default -> Evolution.given(covariance(p, random));
        };
    int kind = number / 12 % 3;
    if (kind == 0) {
      return evolution;
    }
    double[][] g = normals(random, p, p);
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        boolean singular = kind == 2 && i == p - 1 && p > 1;
        g[i][j] = singular ? 0 : 0.15 * g[i][j] + (i == j ? 0.9 : 0);
      }
    }
    return evolution.withTransition(g);
  }

  /** Of full rank or of rank one. */
  private static double[][] covariance(int p, SplittableRandom random) {
    double[][] root = normals(random, random.nextBoolean() ? p : 1, p);
    double[][] w = new double[p][p];
    for (double[] row : root) {
      for (int i = 0; i < p; i++) {
        for (int j = 0; j < p; j++) {
          w[i][j] += row[i] * row[j] / 16;
        }
      }
    }
    return w;
  }

  public static Parameters parameters(Problem problem, long seed) {
    SplittableRandom random = new SplittableRandom(seed).split().split();
    Parameters x = new Parameters(problem);
    x.sigma2 = random.nextDouble(0.3, 2);
    x.tau2 = problem.model().hasNugget() ? random.nextDouble(0.05, 0.5) : 0;
    x.phi = random.nextDouble(0.1, 0.3);
    x.alpha = random.nextDouble(0.3, 1.8);
    x.nu1 = random.nextDouble(0.05, 1);
    x.nu2 = random.nextDouble(0.05, 1);
    x.gamma = random.nextDouble(0.1, 1);
    if (problem.meanDynamics().isLearned()) {
      x.delta1 = random.nextDouble(0.4, 0.95);
    }
    for (double[] vector : List.of(x.u, x.v, x.beta)) {
      for (int i = 0; i < vector.length; i++) {
        vector[i] = 0.5 * random.nextGaussian();
      }
    }
    if (problem.model().hasMemory()) {
      x.rho = random.nextDouble(-0.2, 0.7);
      x.rhoTotal = random.nextDouble(0, 0.95);
      x.upwindEast = random.nextGaussian();
      x.upwindNorth = random.nextGaussian();
    }
    if (problem.model().hasSiteLevels()) {
      x.levelSd = random.nextDouble(0.2, 1);
      x.levelShare = random.nextDouble(0.1, 0.9);
      x.levelRange = random.nextDouble(0.1, 1);
      x.driftSd = random.nextDouble(0.1, 0.5);
      Arrays.setAll(x.level, s -> x.levelSd * random.nextGaussian());
      for (double[] drift : x.drift) {
        Arrays.setAll(drift, s -> x.driftSd * random.nextGaussian());
      }
    }
    if (problem.model().hasSiteNoise()) {
      Arrays.setAll(x.noise, s -> 0.7 * random.nextGaussian());
      Coordinates.centre(x.noise, 0, x.noise.length);
    }
    return x;
  }

  public static double[][] normals(SplittableRandom random, int rows, int columns) {
    double[][] values = new double[rows][columns];
    for (double[] row : values) {
      for (int j = 0; j < columns; j++) {
        row[j] = random.nextGaussian();
      }
    }
    return values;
  }
}
