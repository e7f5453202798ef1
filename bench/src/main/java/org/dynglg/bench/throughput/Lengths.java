package org.dynglg.bench.throughput;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dynglg.data.InputException;
import picocli.CommandLine.Option;

/** The options that say how long to measure. */
final class Lengths {
  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Seeds for each figure (default: ${DEFAULT-VALUE}).")
  int seeds = 3;

  @Option(
      names = "--first-seed",
      paramLabel = "N",
      description = "The others follow it (default: ${DEFAULT-VALUE}).")
  int firstSeed = 1;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description =
          "Draws in each of four chains, where ESS is measured (default: ${DEFAULT-VALUE}).")
  int draws = 500;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description =
          "Seconds for each side and seed, where time alone is measured (default: ${DEFAULT-VALUE}).")
  double seconds = 1.5;

  @Option(
      names = "--paper-draws",
      paramLabel = "N",
      description =
          "Thinned draws in each of the paper sampler's chains (default: ${DEFAULT-VALUE}).")
  int paperDraws = 250;

  @Option(
      names = "--stan-warmup",
      paramLabel = "N",
      description = "Stan's warm-up iterations (default: ${DEFAULT-VALUE}).")
  int stanWarmUp = 200;

  @Option(
      names = "--stan-draws",
      paramLabel = "N",
      description = "Stan's draws for each seed (default: ${DEFAULT-VALUE}).")
  int stanDraws = 500;

  void check() {
    if (seeds < 1 || seeds > 1000 || firstSeed < 1 || firstSeed > 1_000_000_000) {
      throw new InputException(
          "Give --seeds from 1 to 1000, and --first-seed from 1 to 1000000000.");
    }
    if (IntStream.of(draws, paperDraws, stanWarmUp, stanDraws).anyMatch(count -> count < 20)) {
      throw new InputException(
          "Give at least 20 for --draws, --paper-draws, --stan-warmup and --stan-draws.");
    }
    if (!(seconds > 0 && seconds <= 3600)) {
      throw new InputException("Give --seconds above 0 and at most 3600, not " + seconds + ".");
    }
  }

  List<Long> seeds() {
    return LongStream.range(firstSeed, (long) firstSeed + seeds).boxed().toList();
  }
}
