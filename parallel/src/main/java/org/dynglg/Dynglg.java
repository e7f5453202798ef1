package org.dynglg;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.model.Model;
import org.dynglg.parallel.Pool;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Problem;

/** Fits a model to a panel: many chains at once, until they have converged. */
public final class Dynglg {
  private Dynglg() {}

  /** Fits with {@link RunSettings#defaults}. */
  public static Fit fit(Panel panel, Model model) {
    return fit(panel, model, RunSettings.defaults());
  }

  /**
   * Fits on threads of its own, which have all ended when it returns or throws. A fit that stops
   * short of its target is still returned: ask {@link Fit#converged}.
   *
   * @throws InputException if the model cannot be fitted to these data
   * @throws IllegalStateException with the cause, if a chain fails
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public static Fit fit(Panel panel, Model model, RunSettings settings) {
    Problem problem = Problem.of(panel, model.settledFor(settings.sampler()));
    RunSettings suited = settings.suitedTo(problem);
    Limits.requireHeap(problem, suited.chains());
    Limits.requireDraws(suited.chains(), suited.leastDraws(), new Variables(problem).width());
    try (Pool pool = new Pool(settings.threads())) {
      return Fitting.fit(problem, suited, pool);
    }
  }

  /** This release's version, such as {@code 0.2.0}. */
  public static String version() {
    try (InputStream in = Objects.requireNonNull(Dynglg.class.getResourceAsStream("version.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
