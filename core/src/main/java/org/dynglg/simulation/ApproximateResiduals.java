package org.dynglg.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.neighbour.Nearest;
import org.dynglg.neighbour.Neighbourhood;
import org.dynglg.neighbour.Regions;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.temporal.Memory;
import org.jspecify.annotations.Nullable;
import org.ojalgo.matrix.store.MatrixStore;

/**
 * The residuals of a problem with neighbours, in time proportional to its sites. Each cell of the
 * likelihood is drawn given those of its neighbours that are in the likelihood too. With site
 * levels or memory that is every cell; in the paper's models it is those with a response.
 */
final class ApproximateResiduals extends ResidualProcess {
  /** Is shown one cell's law. */
  private interface Visitor {
    /** The law's variables are positions in {@code sites}, whose last is the cell's own. */
    void visit(int t, int[] sites, NeighbourLaw law);
  }

  private final Neighbourhood all;
  private final Regions regions;

  /** S, over the regions; null without memory. */
  private final @Nullable Rows average;

  /** The process at a point whose statics, u, v and noise are drawn. */
  ApproximateResiduals(Problem problem, Parameters x) {
    super(problem, x);
    all = problem.approximation().likelihood();
    regions = problem.approximation().regions();
    average = problem.model().hasMemory() ? new Memory(problem, problem.sites()).average(x) : null;
  }

  private boolean isInLikelihood(int t, int site) {
    return problem.model().hasAdditions() || problem.isObserved(t, site);
  }

  /** Visits the likelihood's cells, each after its neighbours. */
  private void visit(Visitor visitor) {
    NeighbourLaw law = new NeighbourLaw(all.size);
    for (int site : all.order) {
      int own = all.neighbours[site].length;
      int[] sites = Arrays.copyOf(all.neighbours[site], own + 1);
      sites[own] = site;
      double[][] k = new double[own + 1][];
      for (int i = 0; i <= own; i++) {
        int row = sites[i];
        k[i] = Arrays.stream(sites, 0, i + 1).mapToDouble(other -> process(row, other)).toArray();
      }
      for (int time = 0; time < problem.timeCount(); time++) {
        int t = time;
        if (isInLikelihood(t, site)) {
          double scale = ProcessCovariance.timeScale(x.v[t]);
          law.condition(
              own,
              IntStream.range(0, own).filter(i -> isInLikelihood(t, sites[i])).toArray(),
              (i, j) -> scale * k[i][j] + (i == j ? nugget(t, sites[i]) : 0));
          visitor.visit(t, sites, law);
        }
      }
    }
  }

  @Override
  double[][] innovations(Variates variates) {
    double[][] e = new double[problem.timeCount()][n];
    Arrays.stream(e).forEach(row -> Arrays.fill(row, Double.NaN));
    visit(
        (t, sites, law) -> e[t][sites[sites.length - 1]] = law.draw(i -> e[t][sites[i]], variates));
    fillGaps(e, variates);
    return e;
  }

  /**
   * The likelihood says nothing of its gaps. Each is drawn given the nearest cells drawn so far,
   * among its neighbours and the sites whose neighbour it is.
   */
  private void fillGaps(double[][] e, Variates variates) {
    List<List<Integer>> linked = new ArrayList<>();
    IntStream.range(0, n).forEach(site -> linked.add(new ArrayList<>()));
    for (int site = 0; site < n; site++) {
      for (int neighbour : all.neighbours[site]) {
        linked.get(site).add(neighbour);
        linked.get(neighbour).add(site);
      }
    }
    NeighbourLaw law = new NeighbourLaw(all.size);
    for (int time = 0; time < e.length; time++) {
      int t = time;
      double scale = ProcessCovariance.timeScale(x.v[t]);
      for (int site : Arrays.stream(all.order).filter(s -> !isInLikelihood(t, s)).toArray()) {
        int[] drawn =
            linked.get(site).stream()
                .mapToInt(s -> s)
                .filter(s -> !Double.isNaN(e[t][s]))
                .toArray();
        law.condition(
            site,
            Nearest.to(all.sites, site, all.sites, drawn, drawn.length, all.size),
            (i, j) -> scale * process(i, j) + (i == j ? nugget(t, i) : 0));
        e[t][site] = law.draw(s -> e[t][s], variates);
      }
    }
  }

  @Override
  double[] remembered(double[] last) {
    double[] means = new double[regions.counts().length];
    for (int site = 0; site < n; site++) {
      means[regions.of()[site]] += last[site] / regions.counts()[regions.of()[site]];
    }
    double[] kept = new double[n];
    for (int site = 0; average != null && site < n; site++) {
      double regional = Small.dot(average.values, average.at(site), means, 0, means.length);
      kept[site] = x.rho * last[site] + x.rhoRegional() * regional;
    }
    return kept;
  }

  /**
   * With every cell known, z_t - A z_{t-1} = F_t'θ_t - A F_{t-1}'θ_{t-1} + e_t is a regression on
   * the last two states. At the first time the starting residual, with its variance of 1, stands in
   * the place of the earlier state's intercept.
   */
  @Override
  StatePath.Update meanUpdate() {
    if (!problem.meanDynamics().isDiscounted()) {
      return (t, prior) -> prior;
    }
    int p = problem.meanSize();
    List<MatrixStore<Double>> information = information();
    StatePath.Update update = StatePath.byInformation(information::get);
    if (!problem.model().hasMemory()) {
      return update;
    }
    MatrixStore<Double> g =
        Variates.matrix(p, p, (i, j) -> problem.meanDynamics().transition()[i][j]);
    return new StatePath.Update() {
      private MatrixStore<Double> earlier = Variates.matrix(p, p, (i, j) -> i + j == 0 ? 1 : 0);

      @Override
      public MatrixStore<Double> posterior(int t, MatrixStore<Double> prior) {
        MatrixStore<Double> between = g.multiply(earlier).multiply(t == 0 ? 0.0 : 1.0);
        MatrixStore<Double> joint =
            update.posterior(t, prior.right(between).below(between.transpose().right(earlier)));
        earlier = Variates.matrix(p, p, joint::doubleValue);
        return earlier;
      }
    };
  }

  /** H_t' V_t⁻¹ H_t at each time, where H_t is F_t' and, with memory, -A F_{t-1}' beside it. */
  private List<MatrixStore<Double>> information() {
    int p = problem.meanSize();
    int size = problem.model().hasMemory() ? 2 * p : p;
    double[][][] h = new double[problem.timeCount()][size][n];
    for (int t = 0; t < h.length; t++) {
      for (int k = 0; k < p; k++) {
        Arrays.setAll(h[t][k], design(t, k));
        if (size > p) {
          Small.addMultiple(-1, remembered(h[Math.max(t - 1, 0)][k]), h[t][p + k]);
        }
      }
    }
    double[][][] sums = new double[h.length][size][size];
    double[] whitened = new double[size];
    visit(
        (t, sites, law) -> {
          if (law.sd() == 0) {
            throw singular(t);
          }
          int site = sites[sites.length - 1];
          Arrays.setAll(
              whitened, k -> (h[t][k][site] - law.mean(i -> h[t][k][sites[i]])) / law.sd());
          for (int k = 0; k < size; k++) {
            Small.addMultiple(whitened[k], whitened, sums[t][k]);
          }
        });
    return Arrays.stream(sums)
        .<MatrixStore<Double>>map(sum -> Variates.matrix(size, size, (i, j) -> sum[i][j]))
        .toList();
  }

  private IntToDoubleFunction design(int t, int k) {
    return problem.model().hasAdditions()
        ? site -> problem.imputation().meanDesign(t, site, k)
        : site -> problem.meanDesign(t, site, k);
  }
}
