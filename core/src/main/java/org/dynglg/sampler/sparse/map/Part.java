package org.dynglg.sampler.sparse.map;

import java.util.function.DoubleUnaryOperator;

/** One stage of the map from y to the parameters. It may read what earlier stages have set. */
interface Part {
  /** Makes w = 0 and no offset give the centre. The point's globals are the centre's. */
  void fit(Information information, Evaluation point);

  /** Sets this part's parameters, and adds their log prior and Jacobian. */
  void forward(Evaluation point);

  /** Adds the derivatives by y, and by the parameters of earlier stages. */
  void pullBack(Evaluation point);

  /** A central difference in a logarithm. It serves a scalar whose density is cheap. */
  static double byLog(DoubleUnaryOperator function, double value) {
    // The cube root of the rounding error balances it against the error of the formula.
    double step = 1e-5;
    return (function.applyAsDouble(value * Math.exp(step))
            - function.applyAsDouble(value * Math.exp(-step)))
        / (2 * step);
  }
}
