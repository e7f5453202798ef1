package org.dynglg.prediction;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.dynglg.kernel.SemidefiniteCholesky;

/**
 * Draws Gaussian fields over {@link Places}, batch after batch. A copy keeps the value that its
 * original was given, and the rest of its batch is conditioned on that. This is Vecchia's
 * approximation, by blocks. A workspace.
 */
final class Relay {
  private final Places places;

  /** By field and place; the rows are empty if no place is a copy. */
  private final double[][] values;

  /** A workspace for so many fields. */
  Relay(Places places, int fields) {
    this.places = places;
    values = new double[fields][places.hasCopies() ? places.size() : 0];
  }

  /**
   * Draws one field at some of a batch's places, of which the copies come first.
   *
   * @param place the place of each variable j
   * @param root of the variables' covariance
   * @param mean of variable j
   * @param deviate a standard normal one for variable j
   * @param departures takes the value of each variable less its mean
   */
  void draw(
      int field,
      int count,
      IntUnaryOperator place,
      SemidefiniteCholesky root,
      IntToDoubleFunction mean,
      IntToDoubleFunction deviate,
      double[] departures) {
    double[] kept = values[field];
    root.clearDeviates();
    for (int j = 0; j < count; j++) {
      int own = place.applyAsInt(j);
      double expected = root.conditionalMean(j);
      double sd = root.conditionalSd(j);
      if (places.original(own) != own) {
        departures[j] = kept[places.original(own)] - mean.applyAsDouble(j);
        root.setDeviate(j, sd > 0 ? (departures[j] - expected) / sd : 0);
        continue;
      }
      double standard = deviate.applyAsDouble(j);
      departures[j] = expected + sd * standard;
      root.setDeviate(j, standard);
      if (kept.length > 0) {
        kept[own] = mean.applyAsDouble(j) + departures[j];
      }
    }
  }
}
