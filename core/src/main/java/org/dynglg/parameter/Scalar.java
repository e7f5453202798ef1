package org.dynglg.parameter;

import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.dynglg.model.Prior;
import org.dynglg.problem.Parameters;

/**
 * One scalar unknown. Its prior's family decides its constraint: positive, within bounds, or none.
 *
 * @param name its name in the output
 * @param label its meaning, in words for a user
 * @param prior its prior, on the scaled problem
 * @param responsePower the power of the response's unit that it carries: 2 for a variance
 * @param getter reads it from the parameters
 * @param setter writes it to them
 */
public record Scalar(
    String name,
    String label,
    Prior prior,
    int responsePower,
    ToDoubleFunction<Parameters> getter,
    ObjDoubleConsumer<Parameters> setter) {

  /** Whether it lies between the bounds of a uniform prior. */
  public boolean isBounded() {
    return prior.family() == Prior.Family.UNIFORM;
  }

  /** The log prior density of its logarithm, or if it is bounded of its probit; less a constant. */
  public double logPrior(double unconstrained) {
    return Constraint.of(prior).logPrior(prior, unconstrained);
  }

  /** The derivative of {@link #logPrior}. */
  public double logPriorGradient(double unconstrained) {
    return Constraint.of(prior).logPriorGradient(prior, unconstrained);
  }

  /**
   * What turns a derivative by its logarithm, or by itself if not positive, into one by that scale.
   */
  public double chainRule(double unconstrained) {
    return Constraint.of(prior).chainRule(prior, unconstrained);
  }

  /** Its value at an unconstrained one. */
  public double value(double unconstrained) {
    return Constraint.of(prior).value(prior, unconstrained);
  }

  /** Its column of a draw, for a response that was divided by {@code spread}. */
  Block block(double spread) {
    double unit = inUserUnits(1, spread);
    return Block.scalar(
        name,
        label,
        (x, row, at) -> row[at] = inUserUnits(getter.applyAsDouble(x), spread),
        (x, row, at) -> setter.accept(x, row[at] / unit));
  }

  private double inUserUnits(double scaled, double spread) {
    double value = scaled;
    for (int i = 0; i < responsePower; i++) {
      value *= spread;
    }
    return value;
  }
}
