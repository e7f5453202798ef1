package org.dynglg.io.comparison;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dynglg.Comparison;
import org.dynglg.Comparison.Outcome;
import org.dynglg.Comparison.Split;
import org.dynglg.Comparison.Trial;
import org.dynglg.Fit;
import org.dynglg.RunSettings;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.run.Advice;
import org.dynglg.io.run.Plan;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.run.RunSize;
import org.dynglg.io.run.RunWriter;
import org.dynglg.io.score.HeldOut;
import org.dynglg.io.summary.SamplerText;
import org.dynglg.io.summary.VerdictText;
import org.dynglg.io.table.HeldFile;
import org.dynglg.parallel.Pool;
import org.dynglg.problem.Problem;

/**
 * Fits each trial of a comparison into a run folder of its own, so that draws stay off the heap.
 */
public final class ComparisonRuns implements Comparison.Fitter {
  public static final String FOLDER = "runs";

  /** Is told how far the comparison has come, from any thread. */
  public interface Listener {
    /** The first of {@code fits} fits is about to begin. */
    void started(int fits, long seed);

    /** Called now and then while chains run. */
    void working(int done, int fits);
  }

  private final Path parent;
  private final boolean overwrite;
  private final Dataset dataset;
  private final Map<String, List<String>> arguments;
  private final Pool pool;
  private final Listener progress;
  private final AtomicBoolean started = new AtomicBoolean();
  private final AtomicInteger done = new AtomicInteger();
  private final Set<String> notices = new ConcurrentSkipListSet<>();
  private final Map<String, List<String>> shortfalls = new ConcurrentSkipListMap<>();

  /** {@code arguments} has, for each model, the words with which {@code fit} would fit it. */
  public ComparisonRuns(
      Path folder,
      boolean overwrite,
      Dataset dataset,
      Map<String, List<String>> arguments,
      Pool pool,
      Listener progress) {
    parent = folder.resolve(FOLDER);
    this.overwrite = overwrite;
    this.dataset = dataset;
    this.arguments = arguments;
    this.pool = pool;
    this.progress = progress;
  }

  /**
   * Of several fits to a model, those that converge are deleted as they end, so only those under
   * way are sure to take room.
   */
  @Override
  public void requireRoom(int[] widths, int splits, int atOnce, RunSettings settings) {
    long values =
        Arrays.stream(widths).limit(splits > 1 ? atOnce : widths.length).asLongStream().sum();
    RunSize.require(parent, settings, values);
  }

  @Override
  public Outcome fit(
      Trial trial, Problem problem, RunSettings settings, Function<Fit, Outcome> judge) {
    if (!started.getAndSet(true)) {
      progress.started(total(trial), settings.seed().orElseThrow());
    }
    notices.addAll(problem.notices());
    Path path = parent.resolve(folderName(trial));
    boolean fresh = !Files.exists(path);
    try {
      Outcome outcome = sample(path, trial, problem, settings, judge);
      // Such a fit's draws are of no further use unless they need looking into, and they are large.
      if (trial.splits() > 1 && fresh && outcome.verdict().converged()) {
        try (Stream<Path> files = Files.walk(path)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            HeldFile.delete(file);
          }
        }
      }
      done.incrementAndGet();
      return outcome;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int total(Trial trial) {
    return trial.splits() * arguments.size();
  }

  private static String folderName(Trial trial) {
    Split split = trial.split();
    String part = split.origins() > 0 ? "-last" + split.last() : "-fold" + (trial.index() + 1);
    return trial.name() + (trial.splits() > 1 ? part : "");
  }

  private Outcome sample(
      Path path, Trial trial, Problem problem, RunSettings settings, Function<Fit, Outcome> judge)
      throws IOException {
    List<String> words = new ArrayList<>(Objects.requireNonNull(arguments.get(trial.name())));
    Split split = trial.split();
    if (split.origins() > 0) {
      words.addAll(List.of("--holdout-last", Integer.toString(split.last())));
    } else if (trial.splits() > 1) {
      words.addAll(List.of("--holdout", String.join(",", split.sites())));
    }
    try (RunWriter writer = new RunWriter(path, RunWriter.CHECKPOINT_SECONDS)) {
      Plan plan = Plan.of(trial.model(), settings, words);
      writer.begin(dataset.withHoldout(split.sites(), split.last()), problem, plan, overwrite);
      RunFolder run = writer.sample(pool, status -> progress.working(done.get(), total(trial)));
      Outcome outcome = judge.apply(run.fit());
      // A run's own scores are of forecasts from its last time, which those from origins are not.
      if (split.origins() == 0) {
        HeldOut.write(run, trial.name(), outcome.sheets().get(0));
      }
      if (!outcome.verdict().converged()) {
        List<String> lines = new ArrayList<>(VerdictText.lines(run.fit()));
        lines.addAll(Advice.of(run));
        shortfalls.put(String.valueOf(path.getFileName()), lines);
      } else if (SamplerText.anyDiverged(run.fit())) {
        notices.add(path.getFileName() + ": " + SamplerText.divergences(run.fit()).orElseThrow());
      }
      return outcome;
    }
  }

  /** What the fits said about how the data were used, and of divergences. */
  public List<String> notices() {
    return List.copyOf(notices);
  }

  /** Whether the fits converged, and for each that did not, why and what to try. */
  public List<String> account() {
    int total = done.get();
    if (shortfalls.isEmpty()) {
      return List.of(total == 1 ? "The fit converged." : "All " + total + " fits converged.");
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s of %s fits did not converge. Their scores are shown, but may mislead."
            .formatted(shortfalls.size(), total));
    shortfalls.forEach(
        (name, own) -> {
          lines.add(name + ": " + own.get(0));
          own.stream().skip(1).forEach(line -> lines.add("  " + line));
        });
    lines.add("To renew the table, compare again with longer runs (--max-draws or --draws).");
    return lines;
  }
}
