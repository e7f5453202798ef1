package org.dynglg.sampler.sparse.map;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.model.Prior;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Global;
import org.dynglg.parameter.Scalar;
import org.dynglg.parameter.Unknowns;
import org.dynglg.problem.Problem;

/** Where each block lies in y. A block that the model lacks is empty. */
public final class Layout {
  /** A stretch of y. */
  public record Span(int from, int size) {
    public int to() {
      return from + size;
    }

    public boolean has(int position) {
      return position >= from && position < to();
    }
  }

  final Problem problem;
  final Unknowns unknowns;

  /** The scalars, which come first, each on the scale of its constraint. σ² stands as ln scale2. */
  final List<Scalar> scalars;

  /** The positions of the variances and sds that may be near zero, where their prior is a gamma. */
  public final int[] variances;

  /** The positions of the scalars that the likelihood does not see. */
  public final int[] hyperparameters;

  /** Those of the globals that shape u: ν1, γ, β and its offset. */
  public final int[] siteFactorGlobals;

  final Span beta;

  /** The innovations of the network's drift, whose sd is ω_d; and the position of ln ω_d, or -1. */
  public final Span networkDrift;

  public final int driftSd;

  /** ST's ln λ, over about its prior sd. */
  final Span student;

  // The globals that are {@link Offsets}. They come last.
  final Span uOffsets;
  final Span vOffsets;
  final Span levelOffsets;

  /** The columns of F that are fixed in time, if there are levels for them to trade with. */
  final int[] fixedColumns;

  /** The length of g. */
  public final int globals;

  public final Span u;
  final Span noise;
  final Span v;
  final Span drift;
  final Span level;
  final Span gaps;

  /** The blocks of w that the model has. */
  public final List<Span> fields;

  public final int size;

  private int taken;

  Layout(Problem problem) {
    this.problem = problem;
    unknowns = new Unknowns(problem);
    scalars = unknowns.scalars();
    Mixing space = problem.model().variant().space();
    boolean timed = problem.model().variant().time() != Mixing.NONE;
    boolean levels = problem.model().hasSiteLevels();
    int n = problem.siteCount();
    fixedColumns =
        IntStream.range(0, levels ? problem.meanSize() : 0)
            .filter(problem.imputation()::isFixedInTime)
            .toArray();
    variances =
        Stream.of(
                unknowns.tau2,
                unknowns.nu1,
                unknowns.nu2,
                unknowns.levels.sd(),
                unknowns.levels.driftSd())
            .filter(scalar -> unknowns.has(scalar) && scalar.prior().family() == Prior.Family.GAMMA)
            .mapToInt(this::at)
            .toArray();
    driftSd = at(unknowns.levels.driftSd());
    List<Scalar> seen = unknowns.globals().stream().map(Global::scalar).toList();
    hyperparameters =
        IntStream.range(0, scalars.size()).filter(j -> !seen.contains(scalars.get(j))).toArray();
    take(scalars.size());
    beta = take(problem.spaceSize());
    networkDrift = take(problem.knots().count());
    student = take(space == Mixing.GAMMA ? 1 : 0);
    uOffsets = take(space == Mixing.LOG_GAUSSIAN ? 1 : 0);
    vOffsets = take(timed ? Math.max(1, problem.timeSize()) : 0);
    levelOffsets = take(fixedColumns.length);
    globals = taken;
    siteFactorGlobals =
        IntStream.range(0, globals)
            .filter(
                j ->
                    j == at(unknowns.nu1)
                        || j == at(unknowns.gamma)
                        || beta.has(j)
                        || uOffsets.has(j))
            .toArray();
    u = take(space == Mixing.LOG_GAUSSIAN ? n : 0);
    noise = take(problem.model().hasSiteNoise() ? n : 0);
    v = take(timed ? problem.timeCount() : 0);
    drift = take(problem.knots().count() * n);
    level = take(levels ? n : 0);
    gaps = take(problem.imputation().count());
    size = taken;
    fields = Stream.of(u, noise, v, drift, level, gaps).filter(span -> span.size > 0).toList();
  }

  private Span take(int count) {
    taken += count;
    return new Span(taken - count, count);
  }

  /** The position of a scalar; -1 if the model lacks it. */
  int at(Scalar scalar) {
    return scalars.indexOf(scalar);
  }
}
