package org.dynglg.io.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dynglg.data.InputException;
import org.dynglg.io.draws.DrawTable.Row;
import org.dynglg.io.table.Cells;
import org.dynglg.parallel.Pool;
import org.dynglg.problem.Draws;

/** Joins the chains of other samplers' files: Stan CSV, CODA, tables and logs. */
public final class ChainFiles {
  private final List<String> names;
  private final Path first;
  private final List<String> chainNames = new ArrayList<>();
  private final List<double[][]> chains = new ArrayList<>();
  private final Set<String> notices = new LinkedHashSet<>();

  private ChainFiles(List<String> names, Path first) {
    this.names = names;
    this.first = first;
  }

  /** Reads one file or more into memory. Chains are cut to the length of the shortest. */
  public static DrawSet read(List<Path> paths, Pool pool) {
    return read(paths, List.of(), pool);
  }

  /** The same, with only the variables that {@link VariableChoice} picks, if any are requested. */
  public static DrawSet read(List<Path> paths, List<String> requests, Pool pool) {
    List<Path> indices = paths.stream().filter(Coda::isIndex).toList();
    List<Path> files = paths.stream().filter(path -> !indices.contains(path)).toList();
    if (files.isEmpty()) {
      throw new InputException(
          paths.get(0) + " is a CODA index, and holds no draws. Give the chains' files with it.");
    }
    List<DrawTable> tables = pool.map(files.size(), i -> table(files.get(i), indices));
    List<Map<String, Integer>> columns =
        tables.stream().map(table -> Columns.variables(table, requests)).toList();
    ChainFiles all = new ChainFiles(List.copyOf(columns.get(0).keySet()), files.get(0));
    for (int i = 0; i < tables.size(); i++) {
      all.add(tables.get(i), columns.get(i));
    }
    return all.finish();
  }

  /** A file's chains, each with a row for each draw, in order and with no warm-up. */
  private static DrawTable table(Path file, List<Path> codaIndices) {
    DrawTable table = LongForm.widen(Coda.widen(ChainFile.read(file), codaIndices));
    SamplerColumns.dropWarmup(table);
    SamplerColumns.splitAtStepSizes(table);
    Counter.apply(table);
    SamplerColumns.noteDivergences(table);
    return table;
  }

  private void add(DrawTable file, Map<String, Integer> columns) {
    requireAll(file.path, columns.keySet(), first, names);
    requireAll(first, Set.copyOf(names), file.path, List.copyOf(columns.keySet()));
    int[] order = names.stream().mapToInt(name -> columns.getOrDefault(name, -1)).toArray();
    file.chains.forEach(
        (name, rows) -> {
          double[][] chain = new double[rows.size()][];
          // From the end, letting go of each row, so that the draws are never held twice.
          for (int draw = chain.length - 1; draw >= 0; draw--) {
            Row row = rows.remove(draw);
            chain[draw] = new double[order.length];
            for (int v = 0; v < order.length; v++) {
              chain[draw][v] = row.values()[order[v]];
            }
          }
          chainNames.add(name);
          chains.add(chain);
        });
    notices.addAll(file.notices);
  }

  private static void requireAll(Path path, Set<String> has, Path other, List<String> wanted) {
    for (String name : wanted) {
      if (!has.contains(name)) {
        throw new InputException(
            "%s has no variable %s, which %s has. Give only the chains of one model, or name what they share in --variables."
                .formatted(path, Cells.quote(name), other));
      }
    }
  }

  private DrawSet finish() {
    int shortest = 0;
    int longest = 0;
    for (int c = 0; c < chains.size(); c++) {
      shortest = chains.get(c).length < chains.get(shortest).length ? c : shortest;
      longest = Math.max(longest, chains.get(c).length);
    }
    int length = chains.get(shortest).length;
    if (length < longest) {
      notices.add(
          ("The chains have unequal lengths, from %s draws (%s) to %s. Only the first %s draws of"
                  + " each are used.")
              .formatted(length, chainNames.get(shortest), longest, length));
    }
    for (int c = 1; c < chains.size(); c++) {
      for (int earlier = 0; earlier < c; earlier++) {
        if (Arrays.deepEquals(chains.get(earlier), chains.get(c))) {
          notices.add(
              "The draws of %s repeat those of %s, so the ESS is overstated. Leave one out."
                  .formatted(chainNames.get(c), chainNames.get(earlier)));
          break;
        }
      }
    }
    if (chains.size() == 1) {
      notices.add("With one chain, R-hat compares only its halves. Four chains are safer.");
    }
    List<String> labels = Collections.nCopies(names.size(), "");
    return new DrawSet(
        names,
        labels,
        List.copyOf(chainNames),
        new Table(chains, length),
        false,
        List.copyOf(notices));
  }

  /** Chains as {@code [draw][variable]}. */
  private record Table(List<double[][]> rows, int length) implements Draws {
    @Override
    public int chains() {
      return rows.size();
    }

    @Override
    public void row(int chain, int draw, double[] row) {
      System.arraycopy(rows.get(chain)[draw], 0, row, 0, row.length);
    }

    @Override
    public double[][][] columns(int from, int to) {
      double[][][] columns = new double[to - from][rows.size()][length];
      for (int chain = 0; chain < rows.size(); chain++) {
        for (int draw = 0; draw < length; draw++) {
          double[] row = rows.get(chain)[draw];
          for (int v = from; v < to; v++) {
            columns[v - from][chain][draw] = row[v];
          }
        }
      }
      return columns;
    }
  }
}
