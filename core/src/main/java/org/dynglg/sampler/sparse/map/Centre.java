package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Global;
import org.dynglg.parameter.Unknowns;
import org.dynglg.problem.Imputation;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * The point that a map is fitted to, and all that the map depends on.
 *
 * @param globals g, with no offsets
 * @param x the fields; its scalars follow from g
 */
public record Centre(double[] globals, Parameters x) {
  /** The scalars start uniform within this of their usual values: a factor of two either way. */
  private static final double SCATTER = 0.7;

  /** ln ν1 and ln ν2 start here, loose enough to let the data shape u and v. */
  private static final double LOG_NU = -1;

  /** The logarithm of a Student model's degrees of freedom, about 7. */
  private static final double LOG_DEGREES = 2;

  // ln ω and ln ω_d: levels that differ by 0.4 of the response's sd, and drift by 0.1.
  private static final double LOG_LEVEL_SD = -1;
  private static final double LOG_DRIFT_SD = -2.3;

  /** The ranges start at the median distance over this, so that distant sites can differ. */
  private static final double RANGE_DIVISOR = 5;

  /** Zeros. */
  public static Centre empty(Layout layout) {
    return new Centre(new double[layout.globals], new Parameters(layout.problem));
  }

  /** Scattered scalars and flat fields, after so many others have failed. */
  public static Centre random(Layout layout, int failures, RandomGenerator random) {
    Centre centre = empty(layout);
    Problem problem = layout.problem;
    Unknowns unknowns = layout.unknowns;
    double[] g = centre.globals;
    for (Global global : unknowns.globals()) {
      g[layout.at(global.scalar())] = global.start().applyAsDouble(failures);
    }
    g[layout.at(unknowns.phi)] -= Math.log(RANGE_DIVISOR);
    double logRange = g[layout.at(unknowns.phi)];
    for (int j = 0; j < layout.scalars.size(); j++) {
      g[j] =
          random.nextDouble(-SCATTER, SCATTER)
              + switch (layout.scalars.get(j).name()) {
                case "nu1" ->
                    problem.model().variant().space() == Mixing.GAMMA ? LOG_DEGREES : LOG_NU;
                case "nu2" ->
                    problem.model().variant().time() == Mixing.GAMMA ? LOG_DEGREES : LOG_NU;
                case "gamma", "level_range" -> logRange;
                case "level_sd" -> LOG_LEVEL_SD;
                case "drift_sd" -> LOG_DRIFT_SD;
                default -> g[j];
              };
    }
    Imputation gaps = problem.imputation();
    Arrays.setAll(
        centre.x.imputed,
        gap ->
            IntStream.range(0, problem.timeCount())
                .mapToDouble(t -> problem.response(t, gaps.sites[gap]))
                .filter(Double::isFinite)
                .average()
                .orElseThrow());
    return centre;
  }

  /** The arrays that hold it. */
  public double[][] arrays() {
    return Stream.concat(
            Stream.of(globals, x.u, x.noise, x.v, x.level, x.imputed), Arrays.stream(x.drift))
        .toArray(double[][]::new);
  }
}
