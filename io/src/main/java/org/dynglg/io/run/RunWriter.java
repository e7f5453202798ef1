package org.dynglg.io.run;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.dynglg.Fit;
import org.dynglg.Fitting;
import org.dynglg.RunSettings;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.dataset.DatasetStore;
import org.dynglg.io.summary.SummaryCsv;
import org.dynglg.io.table.HeldFile;
import org.dynglg.kernel.Kernels;
import org.dynglg.parallel.Checkpoint;
import org.dynglg.parallel.Pool;
import org.dynglg.parallel.Progress;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;

/** A run folder that this process alone is writing. */
public final class RunWriter implements Closeable {
  /** The usual time between a chain's checkpoints. */
  public static final double CHECKPOINT_SECONDS = 10;

  private final Layout layout;
  private final double checkpointSeconds;
  private final long start = System.nanoTime();
  private @Nullable FolderLock lock;
  private @Nullable Run run;

  private record Run(Manifest manifest, Dataset dataset, Problem problem, FolderStore store) {}

  private double earlierSeconds;

  /** Touches nothing until {@link #begin}, {@link #resume} or {@link #merge}. The clock starts. */
  public RunWriter(Path folder, double checkpointSeconds) {
    if (!(checkpointSeconds >= 0 && Double.isFinite(checkpointSeconds))) {
      throw new InputException(
          "--checkpoint-seconds must be 0 or more, not " + checkpointSeconds + ".");
    }
    layout = new Layout(folder);
    this.checkpointSeconds = checkpointSeconds;
  }

  /** Starts a run of {@code problem}, which joins the plan's model to the training data. */
  public void begin(Dataset dataset, Problem problem, Plan plan, boolean overwrite)
      throws IOException {
    boolean compact = StoredColumns.suitsCompact(problem);
    requireRoom(problem, compact, plan.settings());
    open(
        create(dataset, plan.settledBy(problem), Kernels.name(), compact, overwrite),
        dataset,
        problem);
  }

  /**
   * Takes up the folder's run at its checkpoints.
   *
   * @param change gives the settings to go on with; only the length and threads may differ
   */
  public void resume(UnaryOperator<RunSettings> change, Consumer<String> warnings)
      throws IOException {
    // Read first, so that a folder which holds no run, or a newer one, is not even given a lock.
    Manifest.read(layout);
    lock = new FolderLock(layout);
    Manifest manifest = Manifest.read(layout);
    RunSettings settings = change.apply(manifest.plan().settings());
    if (manifest.plan().part() && settings.draws().isEmpty()) {
      throw new InputException(
          layout.folder()
              + " holds only some chains of a run, so it cannot run to a target. Give --draws,"
              + " or merge the parts and resume the whole.");
    }
    manifest.verifyData();
    Dataset dataset = DatasetStore.load(layout.folder());
    Problem problem = Problem.of(dataset.training(), manifest.plan().model());
    Limits.requireHeap(problem, settings.chains());
    requireRoom(problem, manifest.isCompact(), settings);
    FolderStore store = open(manifest, dataset, problem);
    int furthest = store.checkpoints().stream().mapToInt(Checkpoint::draws).max().orElse(0);
    if (settings.draws().orElse(furthest) < furthest) {
      throw new InputException(
          "The run already has %d draws in a chain, and none is ever dropped. Raise --draws."
              .formatted(furthest));
    }
    if (furthest > 0 && !manifest.text("kernel").equals(Kernels.name())) {
      warnings.accept(
          ("The run began on the %s kernel and goes on with the %s one. Its draws stay valid, but"
                  + " may differ from those of an uninterrupted run.")
              .formatted(manifest.text("kernel"), Kernels.name()));
    }
    manifest.resume(settings, furthest, Kernels.name());
    manifest.write();
    layout.deleteTemporaries();
    store.truncate();
  }

  /** Starts a run whose chains are copies of the parts'. */
  public void merge(List<RunFolder> parts, int threads, boolean overwrite) throws IOException {
    Plan plan = Parts.whole(parts);
    for (RunFolder part : parts) {
      if (Files.exists(layout.folder()) && Files.isSameFile(part.path(), layout.folder())) {
        throw new InputException(
            "--out is " + part.path() + ", one of the parts. Merge into another folder.");
      }
      earlierSeconds = Math.max(earlierSeconds, part.totalSeconds());
    }
    String kernel = String.join("+", parts.stream().map(RunFolder::kernel).distinct().toList());
    RunFolder first = parts.get(0);
    boolean compact = first.manifest.isCompact();
    requireRoom(first.fit().problem(), compact, plan.settings());
    Manifest manifest =
        create(
            first.dataset(),
            plan.with(plan.settings().withThreads(threads)),
            kernel,
            compact,
            overwrite);
    for (RunFolder part : parts) {
      part.store.copyTo(layout, manifest.identity());
    }
    open(manifest, first.dataset(), first.fit().problem());
  }

  private void requireRoom(Problem problem, boolean compact, RunSettings settings) {
    RunSize.require(layout.folder(), settings, new StoredColumns(problem, compact).width());
  }

  private Manifest create(
      Dataset dataset, Plan plan, String kernel, boolean compact, boolean overwrite)
      throws IOException {
    Path folder = layout.folder();
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InputException(folder + " is a file. Give --out the name of a folder.");
    }
    List<Path> present = layout.present();
    if (!present.isEmpty() && !Files.exists(layout.lock()) && !Manifest.isOne(layout)) {
      throw new InputException(
          "A run would replace %s, which is not part of one. Give --out another folder."
              .formatted(present.get(0)));
    }
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    lock = new FolderLock(layout);
    present = layout.present();
    // A process killed before it wrote run.json leaves only its copy of the data.
    if (!overwrite && !layout.data().containsAll(present)) {
      throw new InputException(
          ("%s already holds a run. Give --out another folder, add --overwrite to replace the"
                  + " run, or continue it with: %s")
              .formatted(folder, layout.resumeCommand()));
    }
    // The files that a spreadsheet or a browser may hold go first. If one cannot, the run is whole.
    present.sort(Comparator.comparing(file -> !file.toString().matches("(?s).*\\.(csv|html)")));
    for (Path file : present) {
      HeldFile.delete(file);
    }
    layout.deleteTemporaries();
    DatasetStore.save(dataset, folder);
    Manifest manifest = Manifest.begin(layout, plan, kernel, compact);
    manifest.write();
    return manifest;
  }

  private FolderStore open(Manifest manifest, Dataset dataset, Problem problem) throws IOException {
    FolderStore store = FolderStore.write(layout, manifest, problem, checkpointSeconds);
    run = new Run(manifest, dataset, problem, store);
    earlierSeconds = Math.max(earlierSeconds, manifest.totalSeconds());
    for (Checkpoint checkpoint : store.checkpoints()) {
      earlierSeconds = Math.max(earlierSeconds, checkpoint.seconds().sum());
    }
    return store;
  }

  /** The settings of the run that has been begun, resumed or merged. */
  public RunSettings settings() {
    return run().manifest().plan().settings();
  }

  /** Its model and data. */
  public Problem problem() {
    return run().problem();
  }

  /** The command that continues it. */
  public String resumeCommand() {
    return layout.resumeCommand();
  }

  /** Samples to the end, and writes summary.csv and run.json. Closing this closes the result. */
  public RunFolder sample(Pool pool, Progress progress) throws IOException {
    Run open = run();
    Fit fit = Fitting.fit(open.problem(), settings(), pool, open.store(), progress);
    Path summary = layout.folder().resolve(RunFolder.SUMMARY);
    Together.run(pool, () -> fit.predictiveCheck(pool), () -> SummaryCsv.write(summary, fit));
    open.manifest().finish(fit);
    open.manifest().setSeconds(fit.seconds(), 0);
    recordTime();
    return new RunFolder(layout, open.manifest(), open.store(), open.dataset(), fit);
  }

  /** Brings the total time in run.json up to now. */
  public void recordTime() throws IOException {
    Manifest manifest = run().manifest();
    manifest.setSeconds(manifest.seconds(), earlierSeconds + (System.nanoTime() - start) * 1e-9);
    manifest.write();
  }

  private Run run() {
    if (run == null) {
      throw new IllegalStateException("No run has been begun, resumed or merged.");
    }
    return run;
  }

  @Override
  public void close() throws IOException {
    try {
      if (run != null) {
        run.store().close();
      }
    } finally {
      if (lock != null) {
        lock.close();
      }
    }
  }
}
