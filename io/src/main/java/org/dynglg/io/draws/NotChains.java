package org.dynglg.io.draws;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;

/** Refuses the files that samplers write beside their chains, whose verdict would mislead. */
final class NotChains {
  private static final String APPROXIMATION =
      "holds draws from Stan's %s approximation, not a Markov chain. They are independent, so they"
          + " would pass however poor the approximation is. Give the output of the method 'sample'.";
  private static final String OTHER_METHOD =
      "holds the output of Stan's %s, not a Markov chain. Give the output of the method 'sample'.";

  private static final String VARIATIONAL = APPROXIMATION.formatted("variational");
  private static final String PATHFINDER = APPROXIMATION.formatted("pathfinder");
  private static final String LAPLACE = APPROXIMATION.formatted("laplace");

  /** How CmdStan and rstan name a method or its algorithm in a comment. */
  private static final Map<Pattern, String> COMMENTS =
      Map.of(
          setting("variational|meanfield|fullrank"),
          VARIATIONAL,
          setting("pathfinder"),
          PATHFINDER,
          setting("laplace"),
          LAPLACE,
          setting("optimize|optim|lbfgs|bfgs|newton"),
          OTHER_METHOD.formatted("method 'optimize'"),
          setting("diagnose|test_grad"),
          OTHER_METHOD.formatted("method 'diagnose'"),
          setting("log_prob"),
          OTHER_METHOD.formatted("method 'log_prob'"));

  /** Columns that show the method when the comments are gone. */
  private static final Map<String, String> COLUMNS =
      Map.of("log_g__", VARIATIONAL, "lp_approx__", PATHFINDER, "log_q__", LAPLACE);

  /** Keys of the columns in the summaries of Stan, posterior, coda, ArviZ and dynglg. */
  private static final Set<String> SUMMARY_MEASURES =
      Set.of("rhat", "neff", "essbulk", "mcse", "mcsemean", "semean", "naivese");

  private NotChains() {}

  private static Pattern setting(String values) {
    return Pattern.compile("(?i)#\\s*(method|algorithm)\\s*=\\s*(" + values + ")\\b.*");
  }

  static void refuseByComment(Path path, String comment) {
    COMMENTS.forEach(
        (pattern, reason) -> {
          if (pattern.matcher(comment).matches()) {
            throw new InputException(path + " " + reason);
          }
        });
  }

  static void refuseByColumns(Path path, List<String> names) {
    Set<String> all = new HashSet<>(names);
    for (String name : names) {
      if (COLUMNS.containsKey(name)) {
        throw new InputException(path + " " + COLUMNS.get(name));
      }
    }
    List<String> variables = names.stream().filter(name -> !name.endsWith("__")).toList();
    if (all.contains("stepsize__")
        && !variables.isEmpty()
        && variables.size() % 3 == 0
        && variables.subList(0, variables.size() / 3).stream()
            .allMatch(name -> all.contains("p_" + name) && all.contains("g_" + name))) {
      throw new InputException(
          path
              + " is Stan's diagnostic file, of unconstrained values, momenta and gradients. Give"
              + " the output file of the same run.");
    }
    List<String> keys = names.stream().map(Cells::key).toList();
    if (keys.contains("mean")
        && (keys.contains("sd") || keys.contains("stddev"))
        && !Collections.disjoint(keys, SUMMARY_MEASURES)) {
      throw new InputException(
          path
              + " is a summary of draws, with a row for each variable. Give the draws themselves.");
    }
  }
}
