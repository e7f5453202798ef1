package org.dynglg.sampler.collapsed.transport;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.dynglg.kernel.Small;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.LevelPrior;
import org.dynglg.sampler.VectorIo;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.density.Quadratic;
import org.jspecify.annotations.Nullable;

/**
 * What warm-up learns of the posterior's shape around one mode: a quadratic that stands in for the
 * log likelihood and the globals' priors, and a {@link Warp} for what no quadratic can show. It
 * must not change once a {@link Transport} has been built on it.
 */
public final class Surrogate {

  public final Quadratic quadratic;
  public final Warp warp;

  /** The quadratic and the linear term are in the coordinates that this straightens. */
  public Crest crest;

  /** The Hessian in the levels, if there are any. Their linear term is in the quadratic's. */
  @Nullable LevelCurvature levels;

  /** The logarithm of the unit in which the transport takes the nugget's prior. */
  double logNuggetUnit;

  /** The marginal precision of a bounded nugget's excess, before the warp corrects it. */
  public double nuggetPrecision = 1;

  /** The change in each global for a unit of that excess. It is needed only in warm-up. */
  final double[] ridge;

  private final Coordinates coordinates;

  Surrogate(Coordinates coordinates) {
    this.coordinates = coordinates;
    quadratic = new Quadratic(coordinates);
    warp = new Warp(coordinates);
    ridge = new double[coordinates.globalCount];
    crest = new Crest(coordinates);
  }

  /** A copy of the Hessian and the crest, with no linear term and no warp yet. */
  public Surrogate sameCurvature() {
    Surrogate copy = new Surrogate(coordinates);
    copy.quadratic.copyHessian(quadratic);

    copy.levels = levels;
    copy.crest = crest;
    System.arraycopy(ridge, 0, copy.ridge, 0, ridge.length);
    copy.nuggetPrecision = nuggetPrecision;
    return copy;
  }

  /** Sets the linear term so that the surrogate has this gradient at x. */
  public void matchGradient(double[] x, double[] gradient) {
    logNuggetUnit = coordinates.logNuggetUnit(x);
    warp.measure(x[coordinates.denseSize - 1], 1, 0, 1);
    double pull = Small.dot(ridge, 0, gradient, coordinates.globalsAt, ridge.length);
    warp.nuggetTilt[0] = Double.isFinite(pull) ? pull : 0;
    quadratic.matchGradient(x, gradient);
    if (levels != null) {
      levels.addProduct(x, quadratic.linear);
    }
  }

  /** Takes another's quadratic in the levels, so that their transport stays as it was. */
  public void keepLevelsOf(Surrogate other) {
    levels = other.levels;
    int at = coordinates.levelsAt;
    System.arraycopy(other.quadratic.linear, at, quadratic.linear, at, coordinates.levelsSize);
  }

  /**
   * Corrects the levels' Hessian along its {@link SoftDirections} at some hyperparameters, for a
   * dozen gradients. It must come before the linear term is set.
   */
  public void softenLevels(Posterior posterior, Hyperparameters hyper) {
    if (levels != null) {
      LevelPrior prior = new LevelPrior(coordinates.problem);
      LevelTransport map = new LevelTransport(coordinates, posterior.blocks);
      if (hyper.levels().set(coordinates.unknowns, prior)) {
        levels = map.visit(this, hyper.levels(), prior) ? levels.softened(posterior, map) : levels;
      }
    }
  }

  /** Writes it bit for bit. */
  public void save(DataOutput out) throws IOException {
    Quadratic q = quadratic;
    VectorIo.write(out, q.dense.values, q.coupling, q.diagonal, q.linear);
    out.writeDouble(logNuggetUnit);
    out.writeDouble(nuggetPrecision);
    warp.save(out);
    crest.save(out);
    if (levels != null) {
      levels.save(out);
    }
  }

  /** Reads what {@link #save} wrote. */
  public static Surrogate restore(DataInput in, Posterior posterior) throws IOException {
    Coordinates coordinates = posterior.coordinates;
    Surrogate surrogate = new Surrogate(coordinates);
    Quadratic q = surrogate.quadratic;
    VectorIo.read(in, q.dense.values, q.coupling, q.diagonal, q.linear);
    surrogate.logNuggetUnit = in.readDouble();
    surrogate.nuggetPrecision = in.readDouble();
    surrogate.warp.restore(in);
    surrogate.crest = Crest.restore(in, coordinates);
    if (coordinates.levelsSize > 0) {
      surrogate.levels = LevelCurvature.restore(in, posterior);
    }
    return surrogate;
  }
}
