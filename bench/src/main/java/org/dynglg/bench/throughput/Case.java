package org.dynglg.bench.throughput;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.cli.option.ModelOptions;
import org.dynglg.cli.option.VariantOption;
import org.dynglg.data.Panel;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.model.Variant;
import org.dynglg.problem.Problem;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * A data set and its model.
 *
 * @param words the arguments that give it to {@code dynglg fit}
 */
record Case(String name, List<String> words, Problem problem) {
  /** Reads a case as {@code dynglg fit} would. */
  static Case read(String name, List<String> words) {
    Words parsed = new Words();
    new CommandLine(parsed)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .parseArgs(words.toArray(String[]::new));
    Dataset dataset = parsed.data.options().read(parsed.file);
    Variant variant =
        parsed.variant.choose(dataset.spaceVariance(), dataset.timeVariance(), warning -> {});
    return new Case(
        name, words, Problem.of(dataset.training(), parsed.shape.apply(dataset.model(variant))));
  }

  Case withoutNugget() {
    return problem.model().hasNugget()
        ? new Case(
            name,
            Stream.concat(words.stream(), Stream.of("--no-nugget")).toList(),
            withNugget(false))
        : this;
  }

  Problem withNugget(boolean nugget) {
    return Problem.of(problem.panel(), problem.model().withNugget(nugget));
  }

  /** The same at so many sites, spread evenly through the list. */
  Problem withSites(int count) {
    List<String> dropped = new ArrayList<>(problem.sites().names());
    for (int i = 0; i < count; i++) {
      dropped.remove(problem.sites().names().get(i * problem.siteCount() / count));
    }
    return Problem.of(problem.panel().withoutResponsesAt(dropped), problem.model());
  }

  /** The same with each response dropped with some probability. */
  Problem withGaps(double share, long seed) {
    Panel panel = problem.panel();
    RandomGenerator random = new SplittableRandom(seed);
    Panel thinned =
        Panel.of(
                panel.sites(),
                cells((t, s) -> random.nextDouble() < share ? Double.NaN : panel.response(t, s)))
            .withTimeLabels(panel.timeLabels());
    for (String covariate : panel.covariateNames()) {
      thinned = thinned.withCovariate(covariate, cells((t, s) -> panel.covariate(covariate, t, s)));
    }
    return Problem.of(thinned, problem.model());
  }

  private double[][] cells(Cell cell) {
    double[][] values = new double[problem.panel().times()][problem.panel().sites().size()];
    for (int t = 0; t < values.length; t++) {
      for (int s = 0; s < values[t].length; s++) {
        values[t][s] = cell.at(t, s);
      }
    }
    return values;
  }

  boolean hasGaps() {
    return IntStream.range(0, problem.timeCount())
        .anyMatch(
            t -> IntStream.range(0, problem.siteCount()).anyMatch(s -> !problem.isObserved(t, s)));
  }

  String describe() {
    return String.format(
        Locale.ROOT,
        "%s: %d sites, %d times, %s",
        name,
        problem.siteCount(),
        problem.timeCount(),
        problem.model().variant());
  }

  private interface Cell {
    double at(int time, int site);
  }

  private static final class Words {
    @Parameters Path file = Path.of("");
    @Mixin DataOptions data = new DataOptions();
    @Mixin VariantOption variant = new VariantOption();
    @Mixin ModelOptions shape = new ModelOptions();
  }
}
