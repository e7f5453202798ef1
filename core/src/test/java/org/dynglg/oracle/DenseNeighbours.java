package org.dynglg.oracle;

import static org.hipparchus.linear.MatrixUtils.createRealIdentityMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.neighbour.Neighbourhood;
import org.dynglg.neighbour.Regions;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The dense matrices that a problem's neighbours imply. */
public final class DenseNeighbours {
  private DenseNeighbours() {}

  /** The covariance (I - B)⁻¹ D (I - B)⁻ᵀ that stands for one over some of the sites. */
  public static RealMatrix covariance(Neighbourhood near, RealMatrix exact, int[] sites) {
    List<Integer> present = Arrays.stream(sites).boxed().toList();
    RealMatrix contrasts = createRealIdentityMatrix(sites.length);
    RealMatrix variances = createRealMatrix(sites.length, sites.length);
    for (int i = 0; i < sites.length; i++) {
      int[] given =
          Arrays.stream(near.neighbours[sites[i]])
              .map(present::indexOf)
              .filter(j -> j >= 0)
              .toArray();
      variances.setEntry(i, i, exact.getEntry(i, i));
      if (given.length > 0) {
        RealVector cross = exact.getSubMatrix(given, new int[] {i}).getColumnVector(0);
        RealVector b =
            new LUDecomposition(exact.getSubMatrix(given, given), 0).getSolver().solve(cross);
        variances.addToEntry(i, i, -b.dotProduct(cross));
        for (int j = 0; j < given.length; j++) {
          contrasts.setEntry(i, given[j], -b.getEntry(j));
        }
      }
    }
    RealMatrix inverse = new LUDecomposition(contrasts, 0).getSolver().getInverse();
    return inverse.multiply(variances).multiplyTransposed(inverse);
  }

  /** The same over all the sites. */
  public static RealMatrix covariance(Neighbourhood near, RealMatrix exact) {
    return covariance(near, exact, IntStream.range(0, exact.getRowDimension()).toArray());
  }

  /** A planar place's row of S, in which each site stands at its region's centre. */
  public static double[] average(Problem problem, Parameters x, double east, double north) {
    Regions regions = problem.approximation().regions();
    double[] exact = DenseMemory.exactAverage(problem, x, east, north);
    double[] moved =
        Arrays.stream(regions.of())
            .mapToDouble(r -> exact[problem.sites().indexOf(regions.centres().names().get(r))])
            .toArray();
    double sum = Arrays.stream(moved).sum();
    return Arrays.stream(moved).map(weight -> weight / sum).toArray();
  }
}
