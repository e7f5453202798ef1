package org.dynglg.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import org.dynglg.data.InputException;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;

/** The true values that the user chose, checked and taken to the scaled problem. */
final class Given {
  private static final List<String> SCALARS =
      List.of("sigma2", "tau2", "phi", "alpha", "nu1", "gamma", "nu2", "delta1");
  private static final List<String> VECTORS =
      List.of("beta", "lambda1", "lambda2", "theta0", "eta0", "theta", "eta");

  private final Problem problem;
  private final Map<String, double[]> values;

  Given(Problem problem, Variables layout, Map<String, double[]> values) {
    this.problem = problem;
    this.values = values;
    values.forEach(
        (name, value) -> {
          if (layout.start(name.replace("0", "")) < 0) {
            throw new InputException(
                "Model %s has no %s with these settings. Leave its value out, or change the model."
                    .formatted(problem.model().variant(), name));
          }
          if (name.endsWith("0") && values.containsKey(name.replace("0", ""))) {
            throw new InputException(
                "Give %s or %s, not both.".formatted(name, name.replace("0", "")));
          }
          requireLength(name, value.length);
        });
  }

  /** Checks all that does not depend on the model. */
  static void check(String name, double[] value) {
    if (!SCALARS.contains(name) && !VECTORS.contains(name)) {
      throw new InputException(
          "There is no parameter named '%s'. Use %s, %s."
              .formatted(name, String.join(", ", SCALARS), String.join(", ", VECTORS)));
    }
    require(name, value, Double::isFinite, "a finite number");
    switch (name) {
      case "alpha" -> require(name, value, x -> x > 0 && x <= 2, "above 0 and at most 2");
      case "delta1" -> require(name, value, x -> x > 0 && x <= 1, "above 0 and at most 1");
      case "tau2" -> require(name, value, x -> x >= 0, "0 or more");
      case "sigma2", "phi", "gamma", "nu1", "nu2", "lambda1", "lambda2" ->
          require(name, value, x -> x > 0, "above 0");
      default -> {}
    }
  }

  private static void require(String name, double[] value, DoublePredicate holds, String what) {
    for (double x : value) {
      if (!holds.test(x)) {
        throw new InputException("The value of %s must be %s, not %s.".formatted(name, what, x));
      }
    }
  }

  private void requireLength(String name, int length) {
    int size =
        switch (name) {
          case "beta" -> problem.spaceSize();
          case "lambda1" ->
              problem.model().variant().space() == Mixing.GAMMA ? 1 : problem.siteCount();
          case "lambda2" -> problem.timeCount();
          case "theta0", "theta" -> problem.meanSize();
          case "eta0", "eta" -> problem.timeSize();
          default -> 1;
        };
    boolean path = name.equals("theta") || name.equals("eta");
    if (length != size && !(path && length == size * problem.timeCount())) {
      throw new InputException(
          "%s takes %s here%s%s, but has %s."
              .formatted(
                  name,
                  size == 1 ? "1 value" : size + " values",
                  name.contains("eta") && !name.equals("beta") ? " (the intercept first)" : "",
                  path ? ", or " + size * problem.timeCount() + " for a whole path" : "",
                  length));
    }
  }

  /** A scalar if it was given, and otherwise {@code drawn}. */
  double scalar(String name, double drawn) {
    double[] value = values.get(name);
    double spread = problem.responseScale().spread();
    boolean isVariance = name.equals("sigma2") || name.equals("tau2");
    return value == null ? drawn : value[0] / (isVariance ? spread * spread : 1);
  }

  /** β if it was given. */
  Optional<double[]> beta() {
    return Optional.ofNullable(values.get("beta"))
        .map(beta -> vector(beta.length, k -> beta[k] * problem.spaceScale(k).spread()));
  }

  /** The logarithms of {@code lambda1} or {@code lambda2}, if it was given. */
  Optional<double[]> logs(String name) {
    return Optional.ofNullable(values.get(name))
        .map(x -> Arrays.stream(x).map(Math::log).toArray());
  }

  /** A state at one time, if it was given: {@code theta}, {@code eta}, or their starts. */
  Optional<double[]> state(String name, int t) {
    boolean mean = name.startsWith("theta");
    int size = mean ? problem.meanSize() : problem.timeSize();
    return Optional.ofNullable(values.get(name))
        .map(
            x ->
                vector(
                    size,
                    k -> {
                      double value = x.length == size ? x[k] : x[k * problem.timeCount() + t];
                      return mean ? scaledTheta(k, value) : scaledEta(k, value);
                    }));
  }

  private double scaledTheta(int k, double value) {
    return k == 0
        ? problem.responseScale().apply(value)
        : value * problem.meanScale(k - 1).spread() / problem.responseScale().spread();
  }

  private double scaledEta(int k, double value) {
    return k == 0 ? value : value * problem.timeScale(k - 1).spread();
  }

  private static double[] vector(int size, IntToDoubleFunction element) {
    double[] vector = new double[size];
    Arrays.setAll(vector, element);
    return vector;
  }
}
