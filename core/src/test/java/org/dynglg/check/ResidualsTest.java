package org.dynglg.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.check.Residuals.Squares;
import org.dynglg.kernel.Rows;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.oracle.DenseMemory;
import org.dynglg.oracle.DensePrediction;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Conditioning;
import org.dynglg.work.Blocks;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;

/** The sums of squares against an inverse taken at each time. */
class ResidualsTest {
  @Test
  void sumsMatchWithAndWithoutGapsANuggetLevelsAndMemory() {
    for (int number = 0; number < 48; number++) {
      assertMatches(DenseResiduals.problem(number), number);
    }
  }

  @Test
  void sumsMatchWhenTheTimesTakeSeveralWorkspaces() {
    Problem problem =
        Problem.of(
            RandomProblems.panel(new SplittableRandom(1), 40, 300, 0.7), Model.of(Variant.DynGLG));
    int gaps = IntStream.range(0, 300).map(t -> Conditioning.gaps(problem, t).length).sum();
    assertThat(Conditioning.fits(40, 300, gaps)).isFalse();
    assertMatches(problem, 1);
  }

  private static void assertMatches(Problem problem, int seed) {
    Parameters x = RandomProblems.parameters(problem, seed);
    Arrays.setAll(x.theta, t -> new SplittableRandom(t).doubles(problem.meanSize()).toArray());
    // The residuals of the time before, gaps included, from the stream that the sums will use.
    Rows completed = new Rows(problem.timeCount() + 1, problem.siteCount());
    if (problem.model().hasMemory()) {
      Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
      likelihood.value(x);
      likelihood.persistent().drawStates(new SplittableRandom(seed), x.theta);
      likelihood.persistent().residuals(completed);
    }
    Squares overTime = new Squares(problem.timeCount());
    Squares overSites = new Squares(problem.siteCount());
    for (int t = 0; t < problem.timeCount(); t++) {
      double[] past =
          Arrays.copyOfRange(completed.values, completed.at(t), completed.at(t) + completed.length);
      double[] carried = DenseMemory.transition(problem, x).operate(past);
      addSlowly(problem, x, t, carried, overTime, overSites);
    }
    Problem near = DenseResiduals.withAllNeighbours(problem);
    Parameters imputed = RandomProblems.parameters(near, seed);
    System.arraycopy(x.theta, 0, imputed.theta, 0, x.theta.length);
    DensePrediction.impute(near, completed, imputed);
    assertSums(
        Residuals.at(problem, x, new SplittableRandom(seed)).orElseThrow(), overTime, overSites);
    assertSums(
        Residuals.at(near, imputed, new SplittableRandom(seed)).orElseThrow(), overTime, overSites);
  }

  private static void assertSums(Residuals fast, Squares overTime, Squares overSites) {
    assertThat(fast.overTime().sums()).containsExactly(overTime.sums(), within(1e-7));
    assertThat(fast.overSites().sums()).containsExactly(overSites.sums(), within(1e-7));
    assertThat(fast.overTime().terms()).isEqualTo(overTime.terms());
    assertThat(fast.overSites().terms()).isEqualTo(overSites.terms());
  }

  private static void addSlowly(
      Problem problem, Parameters x, int t, double[] carried, Squares overTime, Squares overSites) {
    int[] seen =
        IntStream.range(0, problem.siteCount()).filter(s -> problem.isObserved(t, s)).toArray();
    if (seen.length == 0) {
      return;
    }
    double level =
        Arrays.stream(x.u).average().orElseThrow() + Arrays.stream(x.v).average().orElseThrow();
    RealMatrix covariance = MatrixUtils.createRealMatrix(seen.length, seen.length);
    RealVector r = MatrixUtils.createRealVector(seen.length);
    for (int i = 0; i < seen.length; i++) {
      double mean = DenseMemory.level(problem, x, t, seen[i]) + carried[seen[i]];
      for (int k = 0; k < problem.meanSize(); k++) {
        mean += x.theta[t][k] * problem.meanDesign(t, seen[i], k);
      }
      r.setEntry(i, problem.response(t, seen[i]) - mean);
      for (int j = 0; j < seen.length; j++) {
        double c =
            problem.model().correlation().at(problem.distance(seen[i], seen[j]), x.phi, x.alpha);
        covariance.setEntry(
            i,
            j,
            x.sigma2 / Math.exp(level) * c + (i == j ? x.tau2 * Math.exp(x.noise[seen[i]]) : 0));
      }
    }
    RealMatrix precision = MatrixUtils.inverse(covariance);
    RealVector weighted = precision.operate(r);
    overTime.sums()[t] = r.dotProduct(weighted);
    overTime.terms()[t] = seen.length;
    for (int i = 0; i < seen.length; i++) {
      overSites.sums()[seen[i]] += Math.pow(weighted.getEntry(i), 2) / precision.getEntry(i, i);
      overSites.terms()[seen[i]]++;
    }
  }
}
