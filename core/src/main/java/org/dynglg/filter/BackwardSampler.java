package org.dynglg.filter;

import static org.dynglg.filter.StateFilter.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.SymmetricEigen;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.decomposition.QR;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/**
 * The backward half of FFBS on ojAlgo's matrices, for any G and W_t. It draws x_J ~ N(m_J, C_J) and
 * then, from t = J - 1 down,
 *
 * <pre>
 * x_t ~ N(m_t + B (x_{t+1} - a_{t+1}), C_t - B R_{t+1} B'),   B = C_t G' R_{t+1}⁻¹.
 * </pre>
 *
 * Inverting R loses digits when G shrinks some directions, and fails when G is singular. So the
 * same law is drawn through square roots. Write x_t = a_t + R_t^½ ζ_t before the update and x_t =
 * m_t + C_t^½ ξ_t after it. Then ζ_t is an affine function of ξ_t. And since R_t^½ ζ_t = G
 * C_{t-1}^½ ξ_{t-1} + W_t^½ ε_t, the standard normal ξ_{t-1} is a rotation of ζ_t and fresh noise.
 */
final class BackwardSampler {
  /** ξ_{t-1} = turn · (ζ_t, noise), ζ_t = centre + shrink · ξ_t and x_t = m_t + root · ξ_t. */
  private record Step(
      MatrixStore<Double> turn,
      MatrixStore<Double> centre,
      MatrixStore<Double> shrink,
      MatrixStore<Double> root) {}

  private final Dynamics dynamics;
  private final int p;
  private final R064Store g;
  private final MatrixStore<Double> identity;
  private final MatrixStore<Double> evolutionRoot;
  private final QR<Double> qr;
  private final Cholesky<Double> cholesky;

  BackwardSampler(Dynamics dynamics) {
    this.dynamics = dynamics;
    p = dynamics.size();
    g = matrix(dynamics.transition());
    identity = R064Store.FACTORY.makeEye(p, p);
    // Dynamics has refused any W for which this fails.
    evolutionRoot = SymmetricEigen.of(matrix(dynamics.covariance())).orElseThrow().root();
    qr = QR.R064.make(R064Store.FACTORY.make(2 * p, p), true);
    cholesky = Cholesky.R064.make(g);
  }

  /** Takes the A, r and m of {@link MatrixFilter}'s equations, by time. */
  void sample(
      double discount,
      double[][][] precisions,
      double[][] residuals,
      double[][] means,
      RandomGenerator random,
      double[][] states) {
    List<Step> steps = new ArrayList<>();
    MatrixStore<Double> root = identity.multiply(Math.sqrt(dynamics.initialVariance()));
    for (int t = 0; t < states.length; t++) {
      steps.add(forward(t, root, discount, matrix(precisions[t]), R064Store.wrap(residuals[t], p)));
      root = steps.get(t).root();
    }
    MatrixStore<Double> after = noise(random);
    for (int t = states.length - 1; t >= 0; t--) {
      Step step = steps.get(t);
      MatrixStore<Double> deviation = step.root().multiply(after);
      for (int i = 0; i < p; i++) {
        states[t][i] = means[t][i] + deviation.doubleValue(i);
        if (!Double.isFinite(states[t][i])) {
          throw lost(t);
        }
      }
      if (t > 0) {
        MatrixStore<Double> before = step.centre().add(step.shrink().multiply(after));
        after = step.turn().multiply(before.below(noise(random)));
      }
    }
  }

  private Step forward(
      int t,
      MatrixStore<Double> previous,
      double discount,
      R064Store precision,
      R064Store residual) {
    MatrixStore<Double> moved = g.multiply(previous);
    MatrixStore<Double> priorRoot;
    MatrixStore<Double> turn;
    if (dynamics.isDiscounted()) {
      priorRoot = moved.multiply(1 / Math.sqrt(discount));
      turn =
          identity.multiply(Math.sqrt(discount)).right(identity.multiply(Math.sqrt(1 - discount)));
    } else {
      MatrixStore<Double> both = moved.right(evolutionRoot);
      if (!qr.decompose(both.transpose())) {
        throw lost(t);
      }
      MatrixStore<Double> rotation = qr.getQ();
      priorRoot = both.multiply(rotation.limits(2 * p, p));
      turn = rotation.limits(p, 2 * p).copy();
    }
    // With I + R^½' A R^½ = L L', its inverse times L is L'⁻¹.
    MatrixStore<Double> information = priorRoot.transpose().multiply(precision.multiply(priorRoot));
    if (!cholesky.decompose(identity.add(information))) {
      throw lost(t);
    }
    MatrixStore<Double> shrink = cholesky.getSolution(cholesky.getL().copy());
    MatrixStore<Double> root = priorRoot.multiply(shrink);
    return new Step(turn, shrink.multiply(root.transpose().multiply(residual)), shrink, root);
  }

  private R064Store noise(RandomGenerator random) {
    R064Store noise = R064Store.FACTORY.make(p, 1);
    for (int i = 0; i < p; i++) {
      noise.set(i, random.nextGaussian());
    }
    return noise;
  }

  private static InputException lost(int t) {
    return new InputException(
        ("The filter lost all information on some coefficient at time %s of the fit. Drop a covariate"
                + " that is constant around then, raise the discount factor, or give a transition"
                + " that does not grow.")
            .formatted(t + 1));
  }
}
