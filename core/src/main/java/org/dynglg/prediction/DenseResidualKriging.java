package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Parameters;
import org.dynglg.spatial.ProcessCovariance;

/** {@link ResidualKriging} from all the training sites. */
final class DenseResidualKriging extends ResidualKriging {
  /** w at each place. */
  final Rows weights;

  private final RowAlgebra algebra = new RowAlgebra();
  private final DenseNetwork network;
  private final int n;

  /** What multiply r and m at the current lag. */
  private final Rows onResiduals;

  private final Rows onSums;
  private int count;

  /** Q' and U', where C = U'U and Q = U⁻¹. */
  private final Square basisTransposed;

  private final Square factorTransposed;
  private final double[] trainingSds;
  private final Rows scratch;
  private final Rows whitened;
  private final double[] row;

  DenseResidualKriging(Tile tile, Parameters x, ResidualPath history, DenseNetwork network) {
    super(tile, x, history);
    this.network = network;
    n = x.u.length;
    weights = new Rows(places.batchSize, n);
    onResiduals = new Rows(places.batchSize, n);
    onSums = new Rows(places.batchSize, n);
    basisTransposed = new Square(n);
    factorTransposed = new Square(n);
    trainingSds = new double[n];
    scratch = new Rows(places.batchSize, n);
    whitened = new Rows(places.batchSize, n);
    row = new double[n];
  }

  @Override
  void condition() {
    super.condition();
    basisTransposed.transposeOf(network.space.basis());
    factorTransposed.transposeOf(network.space.inverseBasis());
    Arrays.setAll(trainingSds, s -> ProcessCovariance.sd(x.sigma2, x.u[s]));
  }

  @Override
  void findWeights(Batch batch) {
    int from = batch.from();
    count = batch.count();
    scratch.clear();
    for (int j = 0; j < count; j++) {
      if (places.training(from + j) < 0) {
        places.toSupport(from + j).correlate(x, row);
        for (int s = 0; s < n; s++) {
          row[s] *= sds[j] * trainingSds[s];
        }
        RowAlgebra.copyToRow(row, scratch, j);
      }
    }
    algebra.multiply(count, scratch, network.space.basis(), true, whitened);
    algebra.multiply(count, whitened, basisTransposed, false, weights);
    for (int j = 0; j < count; j++) {
      if (places.training(from + j) >= 0) {
        weights.set(j, places.training(from + j), 1);
      }
      remainders[j] = 1;
      for (int s = 0; s < n; s++) {
        remainders[j] -= weights.get(j, s);
      }
    }
    System.arraycopy(weights.values, 0, onResiduals.values, 0, weights.at(count));
    if (hasMemory) {
      setRegional(from);
    }
  }

  /** d = ρ_R s + ρ w - A'w. */
  private void setRegional(int from) {
    algebra.multiply(count, weights, network.series.transition(), false, scratch);
    onSums.clear();
    for (int j = 0; j < count; j++) {
      if (places.training(from + j) < 0) {
        places.average(x, from + j, onSums, j);
        algebra.scale(x.rhoRegional(), onSums, j);
        algebra.addMultiple(x.rho, weights, j, onSums, j);
        algebra.addMultiple(-1, scratch, j, onSums, j);
      }
    }
  }

  @Override
  double explained(int j, int k) {
    return algebra.dot(whitened, j, whitened, k);
  }

  @Override
  void stepBack(int step) {
    algebra.multiply(count, onResiduals, factorTransposed, false, whitened);
    algebra.multiply(count, onResiduals, network.series.transition(), false, scratch);
    System.arraycopy(scratch.values, 0, onResiduals.values, 0, scratch.at(count));
    for (int j = 0; j < count; j++) {
      for (int k = places.firstPaired(j); k <= j; k++) {
        responses[j][k][step] = algebra.dot(whitened, j, whitened, k);
      }
      algebra.addMultiple(1, onSums, j, onResiduals, j);
      algebra.scale(x.rho, onSums, j);
    }
  }

  @Override
  double mean(int i, int j) {
    double mean = algebra.dot(onResiduals, j, history.residuals, i);
    return hasMemory
        ? mean + algebra.dot(onSums, j, history.sums, i) + remainders[j] * history.beginnings[i]
        : mean;
  }
}
