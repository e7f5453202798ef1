package org.dynglg.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.kernel.Small;
import org.jspecify.annotations.Nullable;

/**
 * Names the columns of F, F1 or F2 whose coefficients the data cannot tell apart, over all times or
 * over a stretch so long that a discount factor forgets what came before.
 */
final class DesignChecks {
  /** Shares of a column's variance that the earlier columns leave unexplained. */
  private static final double COLLINEAR = 1e-6;

  private static final double NEARLY_COLLINEAR = 1e-3;

  /** The same for the filter's precision. Below this, rounding leaves under four digits of it. */
  private static final double SINGULAR = 1e-12;

  /** A precision that is as good as none, and whose inverse is still far from overflow. */
  private static final double LEAST_PRECISION = 1e-100;

  /** A variance grows by this share of itself, so that rounding leaves its matrix invertible. */
  private static final double ROUNDING = 1e-14;

  /** A learned discount factor is often as low as this. */
  private static final double LEARNED_DISCOUNT = 0.5;

  /** Element k of a row of the design, the intercept first; NaN if the row is not observed. */
  private interface Design {
    double at(int time, int row, int k);
  }

  private final String part;
  private final List<String> names;
  private final List<String> timeLabels;
  private final int rowsPerTime;
  private final Design design;
  private final @Nullable Dynamics dynamics;
  private final int size;

  private DesignChecks(
      String part,
      List<String> names,
      List<String> timeLabels,
      int rowsPerTime,
      Design design,
      @Nullable Dynamics dynamics) {
    this.part = part;
    this.names = names;
    this.timeLabels = timeLabels;
    this.rowsPerTime = rowsPerTime;
    this.design = design;
    this.dynamics = dynamics;
    size = 1 + names.size();
  }

  static DesignChecks ofMean(Problem problem) {
    return new DesignChecks(
        "the mean",
        problem.meanNames(),
        problem.panel().timeLabels(),
        problem.siteCount(),
        (t, site, k) -> problem.isObserved(t, site) ? problem.meanDesign(t, site, k) : Double.NaN,
        problem.meanDynamics());
  }

  /** F1 is centred, so an intercept stands for what the centring took out. */
  static DesignChecks ofSpaceVariance(Problem problem) {
    return new DesignChecks(
        "the variance over space",
        problem.model().spaceVariance(),
        List.of(""),
        problem.siteCount(),
        (t, site, k) -> k == 0 ? 1 : problem.spaceDesign(site, k - 1),
        null);
  }

  static DesignChecks ofTimeVariance(Problem problem) {
    return new DesignChecks(
        "the variance over time",
        problem.model().timeVariance(),
        problem.panel().timeLabels(),
        1,
        (t, row, k) -> problem.timeDesign(t, k),
        problem.varianceDynamics());
  }

  void check(List<String> notices) {
    if (names.isEmpty()) {
      return;
    }
    Dynamics law = dynamics;
    boolean forgets = law != null && law.isDiscounted();
    boolean moves = law != null && !law.isRandomWalk();
    double discount = law != null && forgets && !law.isLearned() ? law.discount() : 1;
    double[][] total = new double[size][size];
    double[][] precision = new double[size][size];
    for (int k = 0; law != null && k < size; k++) {
      precision[k][k] = 1 / law.initialVariance();
    }
    String singular = "";
    for (int t = 0; t < timeLabels.size(); t++) {
      double[][] now = crossProducts(t);
      if (law != null && moves && singular.isEmpty()) {
        precision = moved(precision, law, discount / (1 + total[0][0] + now[0][0]));
      }
      for (int i = 0; i < size; i++) {
        for (int j = 0; j <= i; j++) {
          total[i][j] += now[i][j];
          precision[i][j] = discount * precision[i][j] + now[i][j];
        }
      }
      if ((discount < 1 || moves) && singular.isEmpty() && now[0][0] > 0) {
        singular = forgotten(dependent(precision, SINGULAR), t, discount);
      }
    }
    refuseCollinear(total, notices);
    if (!singular.isEmpty()) {
      throw new InputException(singular);
    }
    for (int k = 1; law != null && forgets && !moves && k < size; k++) {
      noticeStretch(k, law.isLearned() ? LEARNED_DISCOUNT : discount, notices);
    }
  }

  /**
   * The precision of G x + w, from the lower triangle of that of x. A least variance keeps it
   * finite where G shrinks or drops a direction, and a least precision where a long gap leaves
   * none.
   */
  private double[][] moved(double[][] precision, Dynamics law, double leastVariance) {
    for (int i = 0; i < size; i++) {
      precision[i][i] += LEAST_PRECISION;
      for (int j = 0; j < i; j++) {
        precision[j][i] = precision[i][j];
      }
    }
    double[][] covariance = new double[size][size];
    double[][] next = new double[size][size];
    Small.invert(precision, covariance);
    Small.sandwich(law.transition(), covariance, precision, next);
    for (int i = 0; i < size; i++) {
      Small.addMultiple(1, law.covariance()[i], next[i]);
      next[i][i] += Math.max(leastVariance, ROUNDING * next[i][i]);
    }
    Small.invert(next, precision);
    return precision;
  }

  private void refuseCollinear(double[][] total, List<String> notices) {
    List<String> collinear = dependent(total, COLLINEAR);
    if (!collinear.isEmpty()) {
      throw new InputException(
          "Covariates %s of %s are collinear: the last follows from the rest and a constant. Leave one out."
              .formatted(String.join(", ", collinear), part));
    }
    List<String> nearly = dependent(total, NEARLY_COLLINEAR);
    if (!nearly.isEmpty()) {
      notices.add(
          "Covariates %s of %s are nearly collinear, so their separate effects will be vague."
              .formatted(String.join(", ", nearly), part));
    }
  }

  private String forgotten(List<String> columns, int t, double discount) {
    return columns.isEmpty()
        ? ""
        : ("In %s, %s constant or collinear for so long before time %s that %s leaves nothing"
                + " known of the effect. Leave it out, %s.")
            .formatted(
                part,
                columns.size() == 1
                    ? "covariate " + columns.get(0) + " is"
                    : "covariates " + String.join(", ", columns) + " are",
                timeLabels.get(t),
                discount < 1 ? "a discount factor of " + discount : "the transition",
                discount < 1
                    ? "raise the discount factor, or give an evolution variance"
                    : "or give a transition that does not grow");
  }

  /** The lower triangle of the sum of a time's rows times their transposes. */
  private double[][] crossProducts(int t) {
    double[][] sum = new double[size][size];
    double[] row = new double[size];
    for (int r = 0; r < rowsPerTime; r++) {
      if (!Double.isNaN(design.at(t, r, 1))) {
        addRow(t, r, row, sum);
      }
    }
    return sum;
  }

  private void addRow(int t, int r, double[] row, double[][] sum) {
    for (int i = 0; i < size; i++) {
      row[i] = design.at(t, r, i);
      for (int j = 0; j <= i; j++) {
        sum[i][j] += row[i] * row[j];
      }
    }
  }

  /**
   * The first column of which the earlier ones leave less than a share unexplained, after those
   * that explain it; empty if there is none. Cholesky's pivots are what is left unexplained.
   */
  private List<String> dependent(double[][] gram, double share) {
    double[][] l = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = gram[i][j];
        for (int k = 0; k < j; k++) {
          rest -= l[i][k] * l[j][k];
        }
        if (j == i && !(rest > share * Math.max(gram[i][i], gram[0][0]))) {
          return explaining(l, i);
        }
        l[i][j] = j == i ? Math.sqrt(rest) : rest / l[j][j];
      }
    }
    return List.of();
  }

  private List<String> explaining(double[][] l, int column) {
    double[] slopes = Arrays.copyOf(l[column], column);
    List<String> involved = new ArrayList<>();
    for (int j = column - 1; j >= 1; j--) {
      for (int k = j + 1; k < column; k++) {
        slopes[j] -= l[k][j] * slopes[k];
      }
      slopes[j] /= l[j][j];
      if (Math.abs(slopes[j]) > 0.005) {
        involved.add(0, "'" + names.get(j - 1) + "'");
      }
    }
    involved.add("'" + names.get(column - 1) + "'");
    return involved;
  }

  /** Tells of the longest run of times in which a column has one value, if much is forgotten. */
  private void noticeStretch(int k, double discount, List<String> notices) {
    double value = Double.NaN;
    int start = 0;
    int longest = 0;
    int end = 0;
    for (int t = 0; t < timeLabels.size(); t++) {
      boolean seen = false;
      for (int r = 0; r < rowsPerTime && start <= t; r++) {
        double next = design.at(t, r, k);
        if (!Double.isNaN(next)) {
          start = next == value ? start : seen ? t + 1 : t;
          value = start > t ? Double.NaN : next;
          seen = true;
        }
      }
      if (seen && t + 1 - start > longest) {
        longest = t + 1 - start;
        end = t;
      }
    }
    if (longest >= 20 && Math.pow(discount, longest) < 0.25) {
      notices.add(
          ("Covariate '%s' of %s is constant from time %s to %s. Under discounting its effect grows"
                  + " vague there; if the fit struggles, leave it out or give an evolution variance.")
              .formatted(
                  names.get(k - 1), part, timeLabels.get(end + 1 - longest), timeLabels.get(end)));
    }
  }
}
