package org.dynglg.sampler.collapsed.density;

import org.dynglg.kernel.Square;
import org.dynglg.parameter.Coordinates;
import org.dynglg.work.Blocks;

/**
 * A quadratic function of x whose Hessian is diagonal in v, as the likelihood's nearly is. With s
 * the dense part of x and a diagonal D, it is
 *
 * <pre>
 * b'x - s'H s/2 + v'E s - v'D v/2
 * </pre>
 */
public final class Quadratic {
  /** H. */
  public final Square dense;

  /** E, with a row for each time. Its rows are as long as those of H. */
  public final double[] coupling;

  /** The diagonal of D. */
  public final double[] diagonal;

  /** b. */
  public final double[] linear;

  /** The function that is zero everywhere. */
  public Quadratic(Coordinates coordinates) {
    dense = new Square(coordinates.denseSize);
    coupling = new double[coordinates.vSize * dense.width];
    diagonal = new double[coordinates.vSize];
    linear = new double[coordinates.size];
  }

  /** Takes another's H, E and D. */
  public void copyHessian(Quadratic other) {
    dense.copyFrom(other.dense);
    System.arraycopy(other.coupling, 0, coupling, 0, coupling.length);
    System.arraycopy(other.diagonal, 0, diagonal, 0, diagonal.length);
  }

  /** Sets b so that the function has this gradient at x. */
  public void matchGradient(double[] x, double[] gradient) {
    System.arraycopy(gradient, 0, linear, 0, linear.length);
    new HessianProduct(this, Blocks.SERIAL).add(-1, x, linear);
  }
}
