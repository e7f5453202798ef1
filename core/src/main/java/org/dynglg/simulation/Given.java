package org.dynglg.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;

/** The true values that the user chose, checked and taken to the scaled problem. */
final class Given {
  private static final List<String> SCALARS =
      List.of(
          "sigma2",
          "tau2",
          "phi",
          "alpha",
          "nu1",
          "gamma",
          "nu2",
          "delta1",
          "level_sd",
          "level_share",
          "level_range",
          "drift_sd",
          "rho",
          "rho_total",
          "rho_regional",
          "upwind_east",
          "upwind_north");
  private static final List<String> VECTORS =
      List.of(
          "beta",
          "lambda1",
          "lambda2",
          "theta0",
          "eta0",
          "theta",
          "eta",
          "level",
          "drift",
          "noise_factor");

  private final Problem problem;
  private final Map<String, double[]> values;

  Given(Problem problem, Variables layout, Map<String, double[]> values) {
    this.problem = problem;
    this.values = values;
    values.forEach(
        (name, value) -> {
          if (layout.start(name.replace("0", "")) < 0) {
            throw new InputException(
                "Model %s has no %s with these settings. Leave its value out, or %s."
                    .formatted(problem.model().name(), name, remedy(name)));
          }
          if (name.endsWith("0") && values.containsKey(name.replace("0", ""))) {
            throw new InputException(
                "Give %s or %s, not both.".formatted(name, name.replace("0", "")));
          }
          requireLength(name, value.length);
        });
    if (has("rho_regional")
        && !(has("rho")
            && !has("rho_total")
            && Math.abs(scalar("rho", 0) + scalar("rho_regional", 0)) <= 1)) {
      throw new InputException(
          "rho_regional is rho_total - rho. Give it with rho and without rho_total, so that their sum is from -1 to 1.");
    }
  }

  private String remedy(String name) {
    if (name.startsWith("rho") || name.startsWith("upwind")) {
      return "add --memory";
    }
    boolean ofLevels = name.matches("(level|drift|noise).*");
    return ofLevels && !problem.model().hasSiteLevels() ? "add --site-levels" : "change the model";
  }

  /** The values in a row of draws, by name, less those that follow from the others. */
  static Map<String, double[]> inDraw(Variables layout, double[] draw) {
    Map<String, double[]> values = new TreeMap<>();
    IntStream.range(0, layout.count())
        .boxed()
        .collect(Collectors.groupingBy(column -> layout.name(column).split("\\[", 2)[0]))
        .forEach((name, at) -> values.put(name, at.stream().mapToDouble(i -> draw[i]).toArray()));
    values.keySet().removeIf(name -> !SCALARS.contains(name) && !VECTORS.contains(name));
    values.remove("rho_regional");
    return values;
  }

  /** The user's values, and those of a draw that none of them governs. */
  static Map<String, double[]> over(Map<String, double[]> draw, Map<String, double[]> chosen) {
    Map<String, double[]> all = new TreeMap<>(draw);
    chosen.keySet().forEach(name -> governedBy(name).forEach(all::remove));
    all.putAll(chosen);
    return all;
  }

  private static List<String> governedBy(String name) {
    return switch (name) {
      case "nu1", "gamma", "beta" -> List.of("lambda1");
      case "nu2", "eta" -> List.of("lambda2");
      case "eta0" -> List.of("eta", "lambda2");
      case "delta1", "theta0" -> List.of("theta");
      case "level_sd", "level_share", "level_range" -> List.of("level");
      case "drift_sd" -> List.of("drift");
      case "rho_regional" -> List.of("rho_total");
      default -> List.of();
    };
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
      case "level_share" -> require(name, value, x -> x >= 0 && x <= 1, "from 0 to 1");
      case "rho", "rho_total" -> require(name, value, x -> Math.abs(x) <= 1, "from -1 to 1");
      case "tau2", "level_sd", "drift_sd" -> require(name, value, x -> x >= 0, "0 or more");
      case "sigma2",
          "phi",
          "gamma",
          "nu1",
          "nu2",
          "lambda1",
          "lambda2",
          "level_range",
          "noise_factor" ->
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
          case "level", "noise_factor" -> problem.siteCount();
          case "drift" -> problem.siteCount() * problem.knots().count();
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

  boolean has(String name) {
    return values.containsKey(name);
  }

  /** A scalar if it was given, and otherwise {@code drawn}. */
  double scalar(String name, double drawn) {
    return element(name, 0, drawn);
  }

  /** The same for an element of an array that only the response's scale converts. */
  double element(String name, int i, double drawn) {
    double[] value = values.get(name);
    double spread = problem.responseScale().spread();
    double unit =
        switch (name) {
          case "sigma2", "tau2" -> spread * spread;
          case "level_sd", "drift_sd", "level", "drift" -> spread;
          default -> 1;
        };
    return value == null ? drawn : value[i] / unit;
  }

  /** β if it was given. */
  Optional<double[]> beta() {
    return Optional.ofNullable(values.get("beta"))
        .map(beta -> vector(beta.length, k -> beta[k] * problem.spaceScale(k).spread()));
  }

  /**
   * The logarithms of {@code lambda1}, {@code lambda2} or {@code noise_factor}, if it was given.
   */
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
