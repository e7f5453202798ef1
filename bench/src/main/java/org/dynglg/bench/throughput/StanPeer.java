package org.dynglg.bench.throughput;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.model.Correlation;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;

/** The Stan program in {@code bench/peer}. {@code run.R} gives the layout of its two files. */
final class StanPeer {
  /** The variables that both samplers draw. Stan integrates θ and η out and never draws them. */
  static final List<String> FAMILIES =
      List.of(
          "sigma2",
          "phi",
          "alpha",
          "nu1",
          "gamma",
          "nu2",
          "scale2",
          "lambda1",
          "lambda2",
          "site_factor",
          "time_factor");

  private static final String NEEDS =
      "It needs Debian's r-base-dev, r-cran-rstan, r-cran-bh and r-cran-rcppeigen.";

  /** One chain, with its draws as {@code [variable][draw]} in the user's units. */
  record Run(
      double warmUp, double sampling, double gradients, double divergences, double[][] draws) {}

  final String version;
  private final Programs programs;
  private final Problem problem;
  private final String script;
  private final String model;

  /** Compiles the program, unless the cache has it. */
  StanPeer(Programs programs, Case data) throws IOException, Unavailable {
    requireSamePosterior(data);
    this.programs = programs;
    problem = data.problem();
    script = Programs.inCheckout("bench/peer/run.R");
    programs.require(
        Programs.command("Rscript", "-e", "stopifnot(nzchar(system.file(package = 'rstan')))"),
        NEEDS);
    String home = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    Path cache =
        home.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(home);
    List<String> lines =
        programs
            .require(
                Programs.command(
                    "Rscript",
                    Programs.inCheckout("bench/peer/compile.R"),
                    Programs.inCheckout("bench/peer/covdynglg.stan"),
                    cache.resolve("dynglg/stan")),
                NEEDS)
            .output();
    model = lines.get(lines.size() - 2);
    version = lines.get(lines.size() - 1);
  }

  static void requireSamePosterior(Case data) throws Unavailable {
    Problem problem = data.problem();
    Model model = problem.model();
    if (data.hasGaps()
        || !Set.of(Variant.CovDynGLG, Variant.DynGLG).contains(model.variant())
        || model.correlation() != Correlation.CAUCHY
        || !model.priors().isEmpty()
        || !Stream.of(problem.meanDynamics(), problem.varianceDynamics())
            .allMatch(law -> law.isRandomWalk() && law.discount() == 0.99)) {
      throw new Unavailable(
          "The Stan program fits only DynGLG or CovDynGLG to data without gaps, with the default correlation, priors and discounts.");
    }
  }

  /** The columns of our draws that match Stan's, in its order. */
  static int[] columns(Variables layout) {
    return FAMILIES.stream()
        .flatMapToInt(
            family ->
                IntStream.range(0, layout.count())
                    .filter(
                        c ->
                            layout.name(c).equals(family)
                                || layout.name(c).startsWith(family + "[")))
        .toArray();
  }

  /** Runs a chain whose scalars start at the medians of ours, which are in Stan's order. */
  Run run(long seed, Lengths lengths, double[][] ours) throws IOException {
    double unit = problem.responseScale().spread() * problem.responseScale().spread();
    double[] start =
        Stream.of("scale2", "phi", "alpha", "nu1", "gamma", "nu2")
            .mapToDouble(name -> Figure.median(ours[FAMILIES.indexOf(name)]))
            .toArray();
    start[0] /= unit;
    Path input = programs.scratch.resolve("stan-input-" + seed);
    Path output = programs.scratch.resolve("stan-output-" + seed);
    write(input, start);
    ProcessBuilder command =
        Programs.command(
            "Rscript", script, model, input, output, seed, lengths.stanWarmUp, lengths.stanDraws);
    command.environment().putAll(Map.of("OPENBLAS_NUM_THREADS", "1", "OMP_NUM_THREADS", "1"));
    programs.succeed(command);
    DoubleBuffer values = ByteBuffer.wrap(Files.readAllBytes(output)).asDoubleBuffer();
    Run run =
        new Run(
            values.get(),
            values.get(),
            values.get(),
            values.get(),
            new double[ours.length][lengths.stanDraws]);
    if (values.remaining() != ours.length * lengths.stanDraws) {
      throw new IOException("Stan wrote other variables than were expected.");
    }
    for (double[] variable : run.draws()) {
      values.get(variable);
    }
    for (String name : List.of("sigma2", "scale2")) {
      double[] variance = run.draws()[FAMILIES.indexOf(name)];
      Arrays.setAll(variance, i -> variance[i] * unit);
    }
    return run;
  }

  private void write(Path file, double[] start) throws IOException {
    int n = problem.siteCount();
    int times = problem.timeCount();
    int p = problem.meanSize();
    ByteBuffer bytes =
        ByteBuffer.allocate(
            Double.BYTES * (5 + start.length + n * n + times * (n * (p + 1) + problem.timeSize())));
    DoubleBuffer values = bytes.asDoubleBuffer();
    values
        .put(n)
        .put(times)
        .put(p)
        .put(problem.timeSize())
        .put(problem.priors().phi().second())
        .put(start);
    for (int i = 0; i < n * n; i++) {
      values.put(problem.distance(i / n, i % n));
    }
    for (int t = 0; t < times; t++) {
      for (int i = 0; i < n * (p + 1); i++) {
        values.put(i < n ? problem.response(t, i) : problem.meanDesign(t, i % n, i / n - 1));
      }
    }
    for (int i = 0; i < times * problem.timeSize(); i++) {
      values.put(problem.timeDesign(i % times, i / times));
    }
    Files.write(file, bytes.array());
  }
}
