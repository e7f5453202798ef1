package org.dynglg.io.run;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dynglg.Fit;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.dataset.DatasetStore;
import org.dynglg.parallel.Checkpoint;
import org.dynglg.parallel.Pool;
import org.dynglg.parallel.Summaries;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Problem;

/** A finished run, open for reading. Its fit reads draws from the folder until it is closed. */
public final class RunFolder implements Closeable {
  /** The layout that this release writes. It reads that, and every earlier one. */
  public static final int FORMAT = Manifest.FORMAT;

  public static final String SUMMARY = "summary.csv";
  public static final String SCORES = "scores.csv";
  public static final String HOLDOUT = "holdout.csv";
  public static final String REPORT = "report.html";

  final Layout layout;
  final Manifest manifest;
  final FolderStore store;
  private final Dataset dataset;
  private final Fit fit;

  RunFolder(Layout layout, Manifest manifest, FolderStore store, Dataset dataset, Fit fit) {
    this.layout = layout;
    this.manifest = manifest;
    this.store = store;
    this.dataset = dataset;
    this.fit = fit;
  }

  /** Whether a path is the folder of a run, finished or not. */
  public static boolean isRun(Path path) {
    return Files.isRegularFile(new Layout(path).manifest());
  }

  /** Opens a run; throws {@link InputException} if it is absent, unfinished, damaged or too new. */
  public static RunFolder open(Path path) throws IOException {
    return open(path, Runtime.getRuntime().availableProcessors());
  }

  /** The same, with the number of threads that compute the summaries if they are asked for. */
  public static RunFolder open(Path path, int threads) throws IOException {
    Layout layout = new Layout(path);
    Manifest manifest = Manifest.read(layout);
    if (!manifest.flag("finished")) {
      throw new InputException(
          "The run in %s has not finished. If it is still going, wait; if it was stopped, use: %s"
              .formatted(path, layout.resumeCommand()));
    }
    manifest.verifyData();
    Dataset dataset = DatasetStore.load(path);
    Problem problem = Problem.of(dataset.training(), manifest.plan().model());
    Variables variables = new Variables(problem);
    FolderStore store = FolderStore.read(layout, manifest, problem);
    Draws draws = store.draws(manifest.drawsPerChain());
    Fit fit =
        new Fit(
            problem,
            manifest.plan().settings(),
            draws,
            store.checkpoints().stream().map(Checkpoint::report).toList(),
            manifest.seconds(),
            () -> {
              try (Pool pool = new Pool(threads)) {
                return Summaries.of(draws, variables.count(), pool);
              }
            });
    return new RunFolder(layout, manifest, store, dataset, fit);
  }

  /** The folder, as the user named it. */
  public Path path() {
    return layout.folder();
  }

  /** The data as read, held-out responses included. */
  public Dataset dataset() {
    return dataset;
  }

  /** Whether any responses were held out of the fit, to be scored. */
  public boolean holdsOut() {
    return holdsOut(dataset);
  }

  static boolean holdsOut(Dataset dataset) {
    return !dataset.holdout().isEmpty() || dataset.holdoutLast() > 0;
  }

  /** The model, settings, draws and summaries. */
  public Fit fit() {
    return fit;
  }

  /** What the run was asked to do. */
  public Plan plan() {
    return manifest.plan();
  }

  /** The recorded verdict, which unlike the fit's costs no pass over the draws. */
  public boolean converged() {
    return manifest.flag("converged");
  }

  /** Whether this holds only some chains of a run, to be merged with the rest. */
  public boolean isPart() {
    return manifest.plan().part();
  }

  /** The release that last wrote the run. */
  public String version() {
    return manifest.text("version");
  }

  /** The product kernel that ran. */
  public String kernel() {
    return manifest.text("kernel");
  }

  /** The wall time of all the commands that made the run. */
  public double totalSeconds() {
    return manifest.totalSeconds();
  }

  /**
   * The command that makes the same draws again, quoted for a POSIX shell; empty if a program made
   * them.
   */
  public String command() {
    return manifest.text("command");
  }

  /** The start of the command that extends this run. */
  public String resumeCommand() {
    return layout.resumeCommand();
  }

  @Override
  public void close() throws IOException {
    store.close();
  }
}
