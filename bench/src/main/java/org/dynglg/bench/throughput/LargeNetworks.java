package org.dynglg.bench.throughput;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.bench.throughput.TimedChain.Cost;
import org.dynglg.bench.throughput.TimedFit.Posterior;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.model.Model;
import org.dynglg.model.Score;
import org.dynglg.model.Variant;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The entry point of {@code scripts/bench-large}. It prints each row as soon as it has it. */
@Command(
    name = "bench-large",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = {
      "Times and scores nearest-neighbour fits, with site levels and memory, to large networks.",
      "Fits run to convergence, unless --draws makes them short."
    })
public final class LargeNetworks implements Callable<Integer> {
  // The held-out CRPS of GpGp 0.5.1, exponential in space and time, with 30 neighbours.
  private static final double GPGP_OZONE = 4.025;
  private static final double GPGP_EUROPE = 0.620;

  /** A timing is the median of so many, after one that warms the compiler. */
  private static final int REPEATS = 3;

  enum Part {
    OZONE,
    EUROPE,
    SCALING,
    THREADS,
    WORLD,
    ACCURACY
  }

  @Spec private CommandSpec spec;

  @Option(names = "--data-dir", required = true, description = "The folder of the data files.")
  private Path folder = Path.of("");

  @Option(names = "--rows", split = ",", description = "The rows to run.")
  private List<Part> rows = List.of(Part.values());

  @Option(
      names = "--draws",
      description = "A fixed length for each chain of every fit but the UK's.")
  private @Nullable Integer draws;

  @Option(names = "--warmup", description = "The same for the warm-up.")
  private @Nullable Integer warmUp;

  @Option(names = "--chains", description = "The chains of those fits.")
  private int chains = 4;

  @Option(names = "--seed", description = "Of every fit.")
  private long seed = 1;

  @Option(names = "--no-additions", description = "Leave site levels and memory out.")
  private boolean plain;

  @Option(
      names = "--uk-seconds",
      description = "A default UK fit's time, in place of measuring it.")
  private @Nullable Double ukSeconds;

  @Option(names = "--world-draws", description = "The length in row world; 0 runs to convergence.")
  private int worldDraws = 100;

  @Option(names = "--timed-draws", description = "The draws of one timing in scaling and threads.")
  private int timedDraws = 10;

  @Option(names = "--sets", split = ",", description = "The data of row accuracy.")
  private List<LargeData> sets = List.of(LargeData.NOAA, LargeData.MONTHLY);

  @Option(names = "--neighbours", split = ",", description = "What row accuracy sets beside exact.")
  private List<Integer> neighbours = List.of(10, 15, 20);

  @Option(names = "--launcher", description = "The command to time (default: scripts/dynglg).")
  private @Nullable String launcher;

  private @Nullable TimedChain europe;

  /** Runs the command. */
  public static void main(String[] args) {
    System.exit(
        new CommandLine(new LargeNetworks())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() {
    try (Programs programs = new Programs()) {
      print("%s%n", Machine.describe());
      if (rows.stream().anyMatch(row -> row != Part.ACCURACY)) {
        header(List.of("measure", "result", "must reach", "aim"));
      }
      for (Part row : rows.stream().distinct().sorted().toList()) {
        switch (row) {
          case OZONE -> heldOut(programs, LargeData.OZONE, "", GPGP_OZONE, 60, 10);
          case EUROPE -> heldOut(programs, LargeData.EUROPE, "-Xmx4g", GPGP_EUROPE, 300, 50);
          case SCALING -> scaling();
          case THREADS -> threads();
          case WORLD -> world(programs);
          case ACCURACY -> {
            for (LargeData set : sets) {
              accuracy(programs, set);
            }
          }
        }
      }
      return 0;
    } catch (InputException | IOException | Unavailable e) {
      spec.commandLine().getErr().println(e.getMessage());
      return 2;
    }
  }

  private String launcher(Programs programs) throws IOException, Unavailable {
    if (launcher == null) {
      launcher = Programs.inCheckout("scripts/dynglg");
      // The launcher may build first, which must not be timed.
      programs.succeed(Programs.command(launcher, "--version"));
    }
    return launcher;
  }

  private TimedFit fit(Programs programs, String heap, List<String> data, @Nullable Integer length)
      throws IOException, Unavailable {
    List<String> words = new ArrayList<>(data);
    words.addAll(List.of("--seed=" + seed, "--chains=" + chains));
    words.addAll(plain ? List.of() : List.of("--site-levels", "--memory"));
    words.addAll(length == null ? List.of() : List.of("--draws=" + length));
    words.addAll(warmUp == null ? List.of() : List.of("--warmup=" + warmUp));
    return TimedFit.of(programs, launcher(programs), heap, words);
  }

  /** The unit of time: the median of three default fits to the UK's ozone. */
  private double ukSeconds(Programs programs) throws IOException, Unavailable {
    if (ukSeconds == null) {
      double[] seconds = new double[REPEATS];
      for (int i = 0; i < seconds.length; i++) {
        List<String> words = LargeData.UK.words(folder);
        words.add("--seed=" + (seed + i));
        seconds[i] = TimedFit.of(programs, launcher(programs), "", words).wall();
      }
      ukSeconds = Figure.median(seconds);
      print("| a default UK fit | %.1f s | | |", ukSeconds);
    }
    return ukSeconds;
  }

  private String time(TimedFit fit, double unit) {
    return format(
        "%.1f UK fits (%.0f s: warm-up %.0f, sampling %.0f); %s",
        fit.wall() / unit,
        fit.wall(),
        fit.seconds("warmup"),
        fit.seconds("sampling"),
        fit.convergence());
  }

  private void heldOut(
      Programs programs, LargeData set, String heap, double gpgp, int most, int aim)
      throws IOException, Unavailable {
    double unit = ukSeconds(programs);
    TimedFit fit = fit(programs, heap, set.wordsWithHoldout(folder), draws);
    String name = describe(set);
    print(
        "| %s, a fifth held out%s | %s | %d | %d |",
        name, heap.isEmpty() ? "" : ", " + heap, time(fit, unit), most, aim);
    print(
        "| its CRPS over GpGp's | %.3f (CRPS %.3f, RMSE %.3f) | 1 | 0.95 |",
        fit.score(Score.CRPS) / gpgp, fit.score(Score.CRPS), fit.score(Score.RMSE));
    print("| its coverage | %.3f | 0.92 to 0.98 | 0.94 to 0.96 |", fit.score(Score.COVERAGE));
  }

  private String describe(LargeData set) {
    var panel = set.read(folder).panel();
    return format("%,d sites × %d times", LargeData.observed(panel).size(), panel.times());
  }

  private void world(Programs programs) throws IOException, Unavailable {
    double unit = ukSeconds(programs);
    Integer length = draws == null && worldDraws > 0 ? Integer.valueOf(worldDraws) : draws;
    TimedFit fit = fit(programs, "-Xmx8g", LargeData.WORLD.words(folder), length);
    print(
        "| %s over the globe, -Xmx8g | %s | runs | converges in an hour |",
        describe(LargeData.WORLD), time(fit, unit));
    double hours = fit.seconds("sampling") / 3600;
    print(
        "| its rate of sampling | %.0f draws an hour, and a least ESS of %.0f an hour | | |",
        chains * fit.figure("draws_per_chain") / hours, fit.figure("min_ess_bulk") / hours);
  }

  /** A chain on one in so many of Europe's sites. */
  private TimedChain europe(int step) throws IOException {
    if (step == 1 && europe != null) {
      return europe;
    }
    Dataset data = LargeData.EUROPE.read(folder);
    List<String> sites = LargeData.observed(data.panel());
    List<String> dropped =
        IntStream.range(0, sites.size()).filter(i -> i % step != 0).mapToObj(sites::get).toList();
    Model model =
        data.model(Variant.DynGLG)
            .withSiteLevels(!plain)
            .withMemory(!plain)
            .withNeighbours(Model.DEFAULT_NEIGHBOURS);
    TimedChain chain =
        new TimedChain(
            Problem.of(data.panel().withoutResponsesAt(dropped), model),
            seed,
            warmUp == null ? OptionalInt.empty() : OptionalInt.of(warmUp));
    chain.cost(timedDraws, 1);
    europe = step == 1 ? chain : europe;
    return chain;
  }

  /** Two costs, measured in turns so that the machine's drift falls on both. */
  private Cost[][] inTurns(TimedChain first, TimedChain second, int secondsThreads) {
    Cost[][] costs = new Cost[2][REPEATS];
    for (int i = 0; i < REPEATS; i++) {
      costs[0][i] = first.cost(timedDraws, 1);
      costs[1][i] = second.cost(timedDraws, secondsThreads);
    }
    return costs;
  }

  /** The first cost's median over the second's, and the two. */
  private static String ratio(Cost[][] costs, String unit, ToDoubleFunction<Cost> measure) {
    double first = Figure.median(Arrays.stream(costs[0]).mapToDouble(measure).toArray());
    double second = Figure.median(Arrays.stream(costs[1]).mapToDouble(measure).toArray());
    return format(
        "%.2f times (%s and %s %s)",
        first / second, Figure.round(first), Figure.round(second), unit);
  }

  private void scaling() throws IOException {
    Cost[][] costs = inTurns(europe(1), europe(10), 1);
    print(
        "| time of an iteration on Europe's sites, over a tenth of them | %s | 15 | 10 |",
        ratio(costs, "ms", cost -> 1e3 * cost.seconds() / cost.iterations()));
    print(
        "| the same for each evaluation of the likelihood | %s | | |",
        ratio(costs, "ms", cost -> 1e3 * cost.seconds() / cost.evaluations()));
    print(
        "| the same for a chain's memory | %s | 15 | 10 |",
        ratio(costs, "MB", cost -> cost.bytes() / 0x1p20));
  }

  private void threads() throws IOException {
    print(
        "| one chain on Europe's sites, two threads against one | %s | 1.6 | 1.9 |",
        ratio(inTurns(europe(1), europe(1), 2), "s", Cost::seconds));
  }

  /** A column for the exact fit and one for each M, on the same held-out fifth. */
  private void accuracy(Programs programs, LargeData set) throws IOException, Unavailable {
    Map<String, TimedFit> fits = new LinkedHashMap<>();
    List<String> choices = new ArrayList<>(List.of("exact"));
    neighbours.forEach(count -> choices.add(count.toString()));
    for (String choice : choices) {
      List<String> words = set.wordsWithHoldout(folder);
      words.add("--neighbours=" + choice);
      TimedFit fit = fit(programs, "", words, draws);
      fits.put(choice, fit);
      spec.commandLine()
          .getErr()
          .println(
              format("%s, %s: %.0f s, CRPS %.4f.", set, choice, fit.wall(), fit.score(Score.CRPS)));
    }
    print(
        "%n%s, a fifth held out. Shifts are in the exact posterior's sds, ± their Monte Carlo error.%n",
        describe(set));
    choices.add(0, "neighbours");
    header(choices);
    accuracy(List.copyOf(fits.values())).forEach(line -> print("%s", line));
  }

  /** The table's body. The first fit is the exact one. */
  static List<String> accuracy(List<TimedFit> fits) {
    TimedFit exact = fits.get(0);
    Map<String, Function<TimedFit, String>> cells = new LinkedHashMap<>();
    cells.put("seconds", fit -> format("%.0f", fit.wall()));
    cells.put("chains", TimedFit::convergence);
    cells.put("CRPS", fit -> format("%.4f", fit.score(Score.CRPS)));
    cells.put(
        "over the exact fit's (within 0.01 of 1)",
        fit -> format("%.4f", fit.score(Score.CRPS) / exact.score(Score.CRPS)));
    cells.put("coverage", fit -> format("%.3f", fit.score(Score.COVERAGE)));
    exact
        .scalars()
        .forEach(
            (name, truth) ->
                cells.put(
                    name,
                    fit -> {
                      Posterior own = Objects.requireNonNull(fit.scalars().get(name));
                      return own == truth
                          ? format("%.4g (sd %.2g)", truth.mean(), truth.sd())
                          : format("%+.2f ± %.2f", own.shiftFrom(truth), own.shiftError(truth));
                    }));
    List<String> lines = new ArrayList<>();
    cells.forEach(
        (name, cell) ->
            lines.add(
                "| " + name + " | " + String.join(" | ", fits.stream().map(cell).toList()) + " |"));
    return lines;
  }

  private void header(List<String> columns) {
    print("| %s |%n|%s", String.join(" | ", columns), "---|".repeat(columns.size()));
  }

  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  private void print(String format, Object... values) {
    spec.commandLine().getOut().println(format(format, values));
  }
}
