package org.dynglg.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.dynglg.Fit;
import org.dynglg.RunSettings;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.dynglg.io.run.Plan;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.run.RunWriter;
import org.dynglg.io.score.HeldOut;
import org.dynglg.model.Model;
import org.dynglg.parallel.Pool;
import org.dynglg.parallel.Progress;
import org.dynglg.problem.Problem;

/**
 * A finished run in its folder, which a program or the command may have made, and either may use.
 *
 * <p>The draws stay on the disk, so keep the run open for as long as its {@link #fit} is in use.
 * Any method throws {@link UncheckedIOException} if a file cannot be read or written.
 */
public final class Run implements AutoCloseable {
  private final RunFolder folder;

  private Run(RunFolder folder) {
    this.folder = folder;
  }

  /**
   * Fits a model to the training data, as {@code dynglg fit} does, and scores it on any that are
   * held out. A run that stops short of its target is still returned: ask {@link Fit#converged}.
   *
   * @param folder where to store the run; it is made if need be, and must not hold another
   * @param model {@link StationData#model}, with any changes but to its covariates and transform
   * @throws InputException if the model cannot be fitted to these data, or the folder holds a run
   * @throws IllegalStateException with the cause, if a chain fails
   * @throws CancellationException if the calling thread is interrupted; {@code dynglg resume} then
   *     continues the run
   */
  public static Run create(Path folder, StationData data, Model model, RunSettings settings) {
    // The folder keeps the columns' parts with the data, and prediction reads them from there.
    if (!roles(model).equals(roles(data.model(model.variant())))) {
      throw new InputException(
          "The model's covariates or transform are not those with which the data were read. Set"
              + " them in DataSettings, and start the model from StationData.model.");
    }
    if (RunFolder.isRun(folder)) {
      throw new InputException(
          folder + " already holds a run. Name another folder, or open this one with Run.open.");
    }
    Plan plan = Plan.of(model, settings, List.of());
    try {
      try (RunWriter writer = new RunWriter(folder, RunWriter.CHECKPOINT_SECONDS);
          Pool pool = new Pool(settings.threads())) {
        Problem problem = plan.problem(data.dataset());
        writer.begin(data.dataset(), problem, plan.suitedTo(problem), false);
        HeldOut.score(writer.sample(pool, Progress.NONE), pool);
        writer.recordTime();
      }
      // Opened afresh, so that the folder's lock is not held for as long as the run is open.
      return new Run(RunFolder.open(folder, settings.threads()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Object> roles(Model model) {
    return List.of(model.mean(), model.spaceVariance(), model.timeVariance(), model.transform());
  }

  /**
   * Opens a run of this or any earlier release, and checks its data and draws for damage.
   *
   * @throws InputException if the run is absent, unfinished, damaged or from a newer format
   */
  public static Run open(Path folder) {
    try {
      return new Run(RunFolder.open(folder));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The model, its draws and their summaries. */
  public Fit fit() {
    return folder.fit();
  }

  /** The data as they were read, held-out responses included. */
  public StationData data() {
    return new StationData(folder.dataset());
  }

  /** The run's folder. */
  public Path path() {
    return folder.path();
  }

  /** The folder's contents. */
  @Internal
  public RunFolder folder() {
    return folder;
  }

  /** Closes the files of draws. */
  @Override
  public void close() {
    try {
      folder.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
