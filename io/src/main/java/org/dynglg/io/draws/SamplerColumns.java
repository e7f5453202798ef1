package org.dynglg.io.draws;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.dynglg.io.draws.DrawTable.Column;
import org.dynglg.io.draws.DrawTable.Row;

/**
 * The columns in which a sampler reports on itself. They are no part of the verdict, but they show
 * warm-up, divergences and where one chain ends. Names are matched by their letters and digits.
 */
final class SamplerColumns {
  /** As Stan, PyMC, ArviZ, NumPyro, Turing and BlackJAX name them. */
  private static final Set<String> OWN =
      Set.of(
          "stepsize",
          "stepsizebar",
          "nomstepsize",
          "treedepth",
          "treesize",
          "reachedmaxtreedepth",
          "nleapfrog",
          "numintegrationsteps",
          "acceptstat",
          "acceptancerate",
          "acceptprob",
          "acceptanceprobability",
          "meanacceptprob",
          "meantreeaccept",
          "isaccept",
          "isaccepted",
          "diverging",
          "divergent",
          "isdivergent",
          "numericalerror",
          "energyerror",
          "maxenergyerror",
          "hamiltonianenergy",
          "hamiltonianenergyerror",
          "maxhamiltonianenergyerror",
          "indexintrajectory",
          "perfcounterdiff",
          "perfcounterstart",
          "processtimediff",
          "largesteigval",
          "smallesteigval",
          "adaptstatestepsize");

  /** A model might use these names too, so they are the sampler's only beside one of the above. */
  private static final Set<String> SHARED =
      Set.of("energy", "potentialenergy", "nsteps", "numsteps", "accepted", "divergences", "tune");

  private static final Set<String> DIVERGENCE =
      Set.of("divergent", "diverging", "isdivergent", "numericalerror");
  private static final Set<String> WARMUP =
      Set.of("warmup", "iswarmup", "tune", "tuning", "burnin");

  /** ArviZ puts this before the names of a sampler's columns. */
  private static final String GROUP = "samplestats";

  /** A step size that lasts so many rows is fixed, and not one that is being tuned. */
  private static final int LEAST_STAY = 10;

  private SamplerColumns() {}

  /** Tells the sampler's columns of a table from its variables. */
  static Predicate<Column> of(DrawTable table) {
    boolean reports = table.columns.stream().anyMatch(c -> !isStans(c) && OWN.contains(key(c)));
    return c ->
        isStans(c)
            || OWN.contains(c.key())
            || (c.key().startsWith(GROUP) && !key(c).equals("lp"))
            || (reports && SHARED.contains(c.key()));
  }

  /** Stan ends its own columns in two underscores. Its log posterior is judged as a variable. */
  static boolean isStans(Column column) {
    return column.name().endsWith("__") && !column.name().equals(DrawSet.LOG_POSTERIOR);
  }

  private static String key(Column column) {
    String key = column.key();
    return key.startsWith(GROUP) ? key.substring(GROUP.length()) : key;
  }

  /** Drops the rows that a column marks as warm-up, which may have a count of their own. */
  static void dropWarmup(DrawTable table) {
    for (int c = 0; c < table.columns.size(); c++) {
      int column = c;
      if (table.columns.get(c).holdsNumbers()
          && WARMUP.contains(key(table.columns.get(c)))
          && table.chains.values().stream().allMatch(rows -> marksStart(rows, column))) {
        long count = table.rows().filter(row -> row.values()[column] == 1).count();
        table.chains.values().forEach(rows -> rows.removeIf(row -> row.values()[column] == 1));
        if (count > 0) {
          table.notices.add(
              "Saved warm-up is left out: the %s rows that '%s' marks."
                  .formatted(count, table.columns.get(c).name()));
        }
        table.ignore(c);
      }
    }
  }

  /** Whether a column is 1 for a time, and then 0 to the end. */
  private static boolean marksStart(List<Row> rows, int column) {
    List<Row> rest = rows.stream().dropWhile(row -> row.values()[column] == 1).toList();
    return !rest.isEmpty() && rest.stream().allMatch(row -> row.values()[column] == 0);
  }

  /**
   * Stan's files are often joined with their comments and later headers stripped. Each chain keeps
   * one step size after its warm-up, so a change starts another chain.
   */
  static void splitAtStepSizes(DrawTable table) {
    int column = table.find("stepsize__");
    List<Row> rows = table.chains.get(table.part(1));
    if (column < 0 || rows == null || table.chains.size() > 1) {
      return;
    }
    List<List<Row>> stays = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      if (i == 0 || rows.get(i).values()[column] != rows.get(i - 1).values()[column]) {
        stays.add(new ArrayList<>());
      }
      stays.get(stays.size() - 1).add(rows.get(i));
    }
    List<List<Row>> chains = stays.stream().filter(stay -> stay.size() >= LEAST_STAY).toList();
    if (stays.size() == 1 || chains.isEmpty()) {
      return;
    }
    int tuning = rows.size() - chains.stream().mapToInt(List::size).sum();
    for (int c = 0; c < chains.size(); c++) {
      table.chains.put(table.part(c + 1), chains.get(c));
    }
    table.notices.add(
        "By its step sizes, %s holds %s chain(s)%s."
            .formatted(
                table.path,
                chains.size(),
                tuning == 0 ? "" : ", and " + tuning + " row(s) of warm-up, which are left out"));
  }

  static void noteDivergences(DrawTable table) {
    for (int c = 0; c < table.columns.size(); c++) {
      int column = c;
      if (table.columns.get(c).holdsNumbers() && DIVERGENCE.contains(key(table.columns.get(c)))) {
        long count = table.rows().filter(row -> row.values()[column] > 0).count();
        if (count > 0) {
          table.notices.add(
              "%s has %s divergent transition(s), which can bias draws that otherwise look converged."
                  .formatted(table.path, count));
        }
      }
    }
  }
}
