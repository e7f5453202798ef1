package org.dynglg.parameter;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Scale;

/**
 * The columns that one scalar or array fills in a draw, in the user's units.
 *
 * @param name the name that its columns share, such as {@code theta}
 * @param size the number of columns
 * @param index what follows the name in each column's own, such as {@code [3,1]}
 * @param label the site, time or covariate that each column belongs to, or a scalar's meaning
 * @param write copies from the parameters to a row
 * @param read copies back
 */
record Block(
    String name,
    int size,
    IntFunction<String> index,
    IntFunction<String> label,
    Copy write,
    Copy read) {

  /** The {@link #read} of a block that is a function of other blocks. */
  static final Copy DERIVED = (x, row, at) -> {};

  /** A copy, one way or the other, between the parameters and a row's columns from {@code at}. */
  interface Copy {
    void apply(Parameters x, double[] row, int at);
  }

  /** A change of scale for element i of a vector. */
  interface Conversion {
    double apply(int i, double value);
  }

  static Block scalar(String name, String label, Copy write, Copy read) {
    return new Block(name, 1, i -> "", i -> label, write, read);
  }

  /** A vector with an element for each label. */
  static Block vector(String name, List<String> labels, Copy write, Copy read) {
    return new Block(name, labels.size(), i -> "[" + (i + 1) + "]", labels::get, write, read);
  }

  /** A vector of the parameters, converted element by element. */
  static Block converted(
      String name,
      List<String> labels,
      Function<Parameters, double[]> field,
      Conversion toUser,
      Conversion fromUser) {
    return converted(name, labels.size(), labels::get, field, toUser, fromUser);
  }

  /** The same with labels that are made only when they are wanted. */
  static Block converted(
      String name,
      int size,
      IntFunction<String> label,
      Function<Parameters, double[]> field,
      Conversion toUser,
      Conversion fromUser) {
    return new Block(
        name,
        size,
        i -> "[" + (i + 1) + "]",
        label,
        (x, row, at) -> {
          double[] values = field.apply(x);
          for (int i = 0; i < values.length; i++) {
            row[at + i] = toUser.apply(i, values[i]);
          }
        },
        (x, row, at) -> {
          double[] values = field.apply(x);
          for (int i = 0; i < values.length; i++) {
            values[i] = fromUser.apply(i, row[at + i]);
          }
        });
  }

  /**
   * The path of a state vector, time fastest.
   *
   * @param coefficients the label of each of the state's elements
   * @param scales for each, what takes it to the user's units
   */
  static Block states(
      String name,
      List<String> times,
      List<String> coefficients,
      List<Scale> scales,
      Function<Parameters, double[][]> field) {
    int length = times.size();
    return new Block(
        name,
        length * coefficients.size(),
        i -> "[" + (i % length + 1) + "," + (i / length + 1) + "]",
        i -> coefficients.get(i / length) + " " + times.get(i % length),
        (x, row, at) -> {
          double[][] states = field.apply(x);
          for (int k = 0; k < scales.size(); k++) {
            Scale scale = scales.get(k);
            for (int t = 0; t < length; t++) {
              row[at + k * length + t] = scale.invert(states[t][k]);
            }
          }
        },
        (x, row, at) -> {
          double[][] states = field.apply(x);
          for (int k = 0; k < scales.size(); k++) {
            Scale scale = scales.get(k);
            for (int t = 0; t < length; t++) {
              states[t][k] = scale.apply(row[at + k * length + t]);
            }
          }
        });
  }
}
