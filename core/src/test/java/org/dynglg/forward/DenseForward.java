package org.dynglg.forward;

import static org.hipparchus.linear.MatrixUtils.createRealIdentityMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;

import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.oracle.DenseMemory;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.StatUtils;

/**
 * The textbook Kalman filter from the very first time, on (θ, r, the drift at every later knot),
 * and η's likewise. It shares no numerical code with the product.
 */
final class DenseForward {
  /** A Gaussian law. */
  record Law(RealVector mean, RealMatrix covariance) {
    Law map(RealMatrix a, RealMatrix noise) {
      return new Law(a.operate(mean), a.multiply(covariance).multiplyTransposed(a).add(noise));
    }

    Law given(RealMatrix h, RealVector y, RealMatrix noise) {
      RealMatrix cross = h.multiply(covariance);
      RealMatrix gain =
          new LUDecomposition(map(h, noise).covariance, 0).getSolver().solve(cross).transpose();
      RealMatrix left = covariance.subtract(gain.multiply(cross));
      return new Law(
          mean.add(gain.operate(y.subtract(h.operate(mean)))),
          left.add(left.transpose()).scalarMultiply(0.5));
    }

    double logDensity(RealVector y) {
      LUDecomposition lu = new LUDecomposition(covariance, 0);
      RealVector error = y.subtract(mean);
      double square = error.dotProduct(lu.getSolver().solve(error));
      return -(y.getDimension() * Math.log(2 * Math.PI) + Math.log(lu.getDeterminant()) + square)
          / 2;
    }
  }

  private final Problem problem;
  private final Panel whole;
  private final Parameters x;
  private final int p;
  private final int n;
  private final int newKnots;
  private final int size;

  /** The laws of the state and of η, given the responses and the v before {@link #next}. */
  Law state;

  Law eta;
  int next;

  /** Filters the fitted times. The panel's sites must be the fitted ones, in their order. */
  DenseForward(Problem problem, Panel whole, Parameters x) {
    this.problem = problem;
    this.whole = whole;
    this.x = x;
    p = problem.meanSize();
    n = problem.siteCount();
    int later = whole.times() - problem.timeCount();
    newKnots = x.drift.length == 0 ? 0 : later / problem.knots().spacing() + 1;
    size = p + n + n * newKnots;
    state = new Law(new ArrayRealVector(size), createRealMatrix(size, size));
    Law theta = initial(problem.meanDynamics());
    state.mean.setSubVector(0, theta.mean);
    state.covariance.setSubMatrix(theta.covariance.getData(), 0, 0);
    state.covariance.setSubMatrix(createRealMatrix(n, n).scalarAdd(1).getData(), p, p);
    for (int s = 0; s < n; s++) {
      double sd = x.driftSd * x.siteFactors()[s];
      for (int k = 1; k <= newKnots; k++) {
        state.mean.setEntry(p + k * n + s, Math.pow(0.6, k) * x.drift[x.drift.length - 1][s]);
        for (int j = 1; j <= newKnots; j++) {
          double correlation = Math.pow(0.6, Math.abs(k - j)) - Math.pow(0.6, k + j);
          for (int other = 0; other < n; other++) {
            double product = (other == s ? 2 : 1) * sd * x.driftSd * x.siteFactors()[other];
            state.covariance.setEntry(p + k * n + s, p + j * n + other, product * correlation);
          }
        }
      }
    }
    eta = problem.timeSize() == 0 ? theta : initial(problem.varianceDynamics());
    while (next < problem.timeCount()) {
      advance(x.v[next]);
    }
  }

  private static Law initial(Dynamics dynamics) {
    return new Law(
        new ArrayRealVector(dynamics.size(), dynamics.initialMean()),
        createRealIdentityMatrix(dynamics.size()).scalarMultiply(dynamics.initialVariance()));
  }

  private static RealMatrix evolution(Dynamics dynamics, double discount, Law law) {
    int last = dynamics.size() - 1;
    RealMatrix g = createRealMatrix(dynamics.transition());
    RealMatrix moved =
        g.multiply(law.covariance.getSubMatrix(0, last, 0, last)).multiplyTransposed(g);
    return dynamics.isDiscounted()
        ? moved.scalarMultiply((1 - discount) / discount)
        : createRealMatrix(dynamics.covariance());
  }

  /** A law moved on by one time, with the W that follows {@link #state}. */
  Law step(Law from, double v) {
    RealMatrix t = createRealIdentityMatrix(size);
    t.setSubMatrix(problem.meanDynamics().transition(), 0, 0);
    t.setSubMatrix(DenseMemory.transition(problem, x).getData(), p, p);
    RealMatrix noise = createRealMatrix(size, size);
    noise.setSubMatrix(evolution(problem.meanDynamics(), x.delta1, state).getData(), 0, 0);
    RealMatrix innovation =
        DenseMemory.innovationCovariance(problem, x, 0).scalarMultiply(Math.exp(x.v[0] - v));
    if (!problem.model().hasAdditions()) {
      double scaled = x.tau2 * Math.exp(StatUtils.mean(x.v) - v);
      innovation = innovation.add(createRealIdentityMatrix(n).scalarMultiply(x.tau2 - scaled));
    }
    noise.setSubMatrix(innovation.getData(), p, p);
    return from.map(t, noise);
  }

  /** η's law moved on likewise. */
  Law stepEta(Law from) {
    Dynamics dynamics = problem.varianceDynamics();
    return from.map(
        createRealMatrix(dynamics.transition()), evolution(dynamics, dynamics.discount(), eta));
  }

  private RealMatrix timeDesign(int t) {
    RealMatrix f2 = createRealMatrix(1, problem.timeSize()).scalarAdd(1);
    for (int k = 1; k < problem.timeSize(); k++) {
      String name = problem.model().timeVariance().get(k - 1);
      double sum = IntStream.range(0, n).mapToDouble(s -> whole.covariate(name, t, s)).sum();
      f2.setEntry(0, k, problem.timeScale(k - 1).apply(sum / n));
    }
    return f2;
  }

  /** The law of v_t, from that of η_t. */
  Law timeFactor(int t, Law own) {
    Law law = own.map(timeDesign(t), createRealMatrix(1, 1).scalarAdd(x.nu2));
    return new Law(law.mean.mapSubtract(x.nu2 / 2), law.covariance);
  }

  int[] seen(int t) {
    return IntStream.range(0, n).filter(s -> !Double.isNaN(whole.response(t, s))).toArray();
  }

  RealVector responses(int t) {
    return new ArrayRealVector(
        IntStream.of(seen(t))
            .mapToDouble(s -> problem.responseScale().apply(whole.response(t, s)))
            .toArray());
  }

  private RealVector heldLevels(int t) {
    return new ArrayRealVector(
        IntStream.of(seen(t)).mapToDouble(s -> DenseMemory.level(problem, x, t, s)).toArray());
  }

  private RealMatrix design(int t) {
    int[] seen = seen(t);
    RealMatrix h = createRealMatrix(seen.length, size);
    for (int i = 0; i < seen.length; i++) {
      int s = seen[i];
      h.setEntry(i, p + s, 1);
      for (int k = 0; k < p; k++) {
        h.setEntry(i, k, problem.meanDesign(t, k, name -> whole.covariate(name, t, s)));
      }
      for (int k = 1; k <= newKnots; k++) {
        double knots = (t - problem.timeCount() + 1.0) / problem.knots().spacing();
        h.setEntry(i, p + k * n + s, Math.max(0, 1 - Math.abs(knots - k)));
      }
    }
    return h;
  }

  /** The law of a time's responses, of which there must be some, from that of its state. */
  Law respond(int t, Law own) {
    Law law = own.map(design(t), createRealMatrix(seen(t).length, seen(t).length));
    return new Law(law.mean.add(heldLevels(t)), law.covariance);
  }

  /** Takes in the next time, given its v. */
  void advance(double v) {
    int t = next++;
    int count = seen(t).length;
    state = step(state, v);
    if (count > 0) {
      RealVector y = responses(t).subtract(heldLevels(t));
      state = state.given(design(t), y, createRealMatrix(count, count));
    }
    if (problem.timeSize() > 0) {
      RealVector y = new ArrayRealVector(1, v + x.nu2 / 2);
      eta = stepEta(eta).given(timeDesign(t), y, createRealMatrix(1, 1).scalarAdd(x.nu2));
    }
  }
}
