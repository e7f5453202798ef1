package org.dynglg.bench.diagnostics;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.diagnostics.Summary;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Times {@link Diagnostics#summary} and posterior's {@code summarise_draws} on the same draws, held
 * in memory, and checks that they agree. Our time is the first pass of a fresh JVM.
 */
@Command(name = "bench-diagnostics", mixinStandardHelpOptions = true, showDefaultValues = true)
final class DiagnosticsRace implements Callable<Integer> {
  private static final double TOLERANCE = 1e-6;

  @Option(names = "--variables", description = "Variables.")
  private int variables = 2500;

  @Option(names = "--chains", description = "Chains.")
  private int chains = 4;

  @Option(names = "--draws", description = "Draws per chain.")
  private int draws = 1000;

  @Option(names = "--seed", description = "Seed of the draws.")
  private long seed = 1;

  @Option(names = "--r-script", required = true, hidden = true)
  private Path script;

  /** Runs the benchmark. */
  public static void main(String[] args) {
    System.exit(new CommandLine(new DiagnosticsRace()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (variables < 1 || chains < 1 || draws < 100) {
      System.err.println("Give at least 1 variable, 1 chain and 100 draws.");
      return 2;
    }
    double[][][] values = simulate();
    long start = System.nanoTime();
    Diagnostics diagnostics = new Diagnostics();
    List<Summary> summaries = new ArrayList<>();
    for (double[][] variable : values) {
      summaries.add(diagnostics.summary(variable));
    }
    double ours = (System.nanoTime() - start) / 1e9;
    DoubleBuffer fromR = runR(values);
    double theirs = fromR.get();
    double difference = 0;
    for (Summary summary : summaries) {
      for (double value : new double[] {summary.rhat(), summary.essBulk(), summary.essTail()}) {
        difference = Math.max(difference, Math.abs(value / fromR.get() - 1));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%d variables, %d chains of %d draws, %d core(s), Java %s%n"
            + "dynglg     %8.3f s%nposterior  %8.3f s%nratio      %8.1f%n"
            + "R-hat and ESS differ by at most %.1e, relatively%n",
        variables,
        chains,
        draws,
        Runtime.getRuntime().availableProcessors(),
        Runtime.version(),
        ours,
        theirs,
        theirs / ours,
        difference);
    return difference <= TOLERANCE ? 0 : 1;
  }

  /** Autoregressions with correlations from 0 to 0.9; every other one is exponentiated. */
  private double[][][] simulate() {
    SplittableRandom random = new SplittableRandom(seed);
    double[][][] values = new double[variables][chains][draws];
    for (int v = 0; v < variables; v++) {
      double rho = random.nextDouble(0.9);
      for (double[] chain : values[v]) {
        double state = random.nextGaussian();
        for (int i = 0; i < draws; i++) {
          state = rho * state + Math.sqrt(1 - rho * rho) * random.nextGaussian();
          chain[i] = v % 2 == 0 ? state : Math.exp(state);
        }
      }
    }
    return values;
  }

  /** R's seconds, then its R-hat, bulk and tail ESS of each variable. */
  private DoubleBuffer runR(double[][][] values) throws IOException, InterruptedException {
    Path input = Files.createTempFile("dynglg-draws", ".bin");
    Path output = Files.createTempFile("dynglg-posterior", ".bin");
    try {
      write(values, input);
      List<String> command = new ArrayList<>(List.of("Rscript"));
      for (Object argument : List.of(script, input, variables, chains, draws, output)) {
        command.add(argument.toString());
      }
      if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
        throw new IOException("R failed; its message is above.");
      }
      return ByteBuffer.wrap(Files.readAllBytes(output)).asDoubleBuffer();
    } finally {
      Files.delete(input);
      Files.delete(output);
    }
  }

  private static void write(double[][][] values, Path file) throws IOException {
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (double[][] variable : values) {
        for (double[] chain : variable) {
          for (double value : chain) {
            out.writeDouble(value);
          }
        }
      }
    }
  }
}
