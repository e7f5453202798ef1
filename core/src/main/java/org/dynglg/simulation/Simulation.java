package org.dynglg.simulation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.dynglg.data.Panel;
import org.dynglg.model.Model;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;

/** One simulated data set, and the true values behind it. Immutable. */
public final class Simulation {
  private final Panel panel;
  private final Panel complete;
  private final Problem shape;
  private final Variables layout;
  private final List<String> variables;
  private final Map<String, Integer> columns = new HashMap<>();
  private final double[] truth;
  private final List<String> notices;

  Simulation(
      Panel panel,
      Panel complete,
      Problem shape,
      Variables layout,
      double[] truth,
      List<String> notices) {
    this.panel = panel;
    this.complete = complete;
    this.shape = shape;
    this.layout = layout;
    this.truth = truth;
    this.notices = List.copyOf(notices);
    variables = IntStream.range(0, layout.count()).mapToObj(layout::name).toList();
    variables.forEach(name -> columns.put(name, columns.size()));
  }

  /** The data, ready to fit. */
  public Panel panel() {
    return panel;
  }

  /** The same data with the gaps filled by their true values, wherever the covariates are known. */
  public Panel completePanel() {
    return complete;
  }

  /**
   * The model that the data came from, with the priors that were drawn from and a fixed response
   * scale. If no value was given, a fit of it has exactly calibrated intervals.
   */
  public Model model() {
    return shape.model();
  }

  /** The variables' names, as a fit of {@link #panel} has them. */
  public List<String> variables() {
    return variables;
  }

  /** A variable's true value, in the data's units. */
  public double truth(String variable) {
    return truth[column(variable)];
  }

  /** The site, time or covariate that a variable belongs to, or a scalar's meaning. */
  public String label(String variable) {
    return layout.label(column(variable));
  }

  /** What to know about how the data were made. */
  public List<String> notices() {
    return notices;
  }

  /** The model joined to the sites, covariates and gaps. Its responses are not the data's. */
  @Internal
  public Problem shape() {
    return shape;
  }

  /** The layout of {@link #row}. */
  @Internal
  public Variables layout() {
    return layout;
  }

  /** The true values as a row of draws, with no log posterior. */
  @Internal
  public double[] row() {
    return truth.clone();
  }

  private int column(String variable) {
    int column = columns.getOrDefault(variable.replace(" ", ""), -1);
    if (column < 0) {
      throw new InputException(
          "Model %s has no variable '%s' here. Use one from variables(), such as phi or theta[1,1]."
              .formatted(model().variant(), variable));
    }
    return column;
  }
}
