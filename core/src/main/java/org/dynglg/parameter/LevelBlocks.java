package org.dynglg.parameter;

import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Problem;
import org.dynglg.problem.Scale;

/** The arrays that site levels add to a draw. */
final class LevelBlocks {
  private LevelBlocks() {}

  /** Those that the model has. Levels and drifts are in the unit of the (transformed) response. */
  static List<Block> of(Problem problem) {
    if (!problem.model().hasSiteLevels()) {
      return List.of();
    }
    List<String> sites = problem.sites().names();
    Scale scale = new Scale(0, problem.responseScale().spread());
    Knots knots = problem.knots();
    List<String> times = problem.panel().timeLabels();
    List<String> knotLabels =
        IntStream.range(0, knots.count())
            .mapToObj(k -> knots.time(k) < 0 ? "before " + times.get(0) : times.get(knots.time(k)))
            .toList();
    return List.of(
        Block.converted(
            "level",
            sites,
            x -> x.level,
            (s, level) -> scale.invert(level),
            (s, level) -> scale.apply(level)),
        Block.converted(
            "noise_factor",
            problem.model().hasSiteNoise() ? sites : List.of(),
            x -> x.noise,
            (s, log) -> Math.exp(log / 2),
            (s, factor) -> 2 * Math.log(factor)),
        Block.states(
            "drift", knotLabels, sites, sites.stream().map(site -> scale).toList(), x -> x.drift));
  }
}
