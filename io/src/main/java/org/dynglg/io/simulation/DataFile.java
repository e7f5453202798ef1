package org.dynglg.io.simulation;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.io.table.Decimals;
import org.dynglg.io.table.Disk;

/** Simulated data as a long table: site, time, coordinates, the response and the covariates. */
public final class DataFile {
  private final Panel panel;
  private final List<String> covariates;
  private final List<String> header = new ArrayList<>();

  /** What {@code fit} must be told of the columns that it could not guess. */
  private final List<String> options = new ArrayList<>();

  public DataFile(Panel panel, String response, boolean dated) {
    this.panel = panel;
    Sites sites = panel.sites();
    covariates = new ArrayList<>(panel.covariateNames());
    String x = sites.isGeographic() ? "lon" : "x";
    String y = sites.isGeographic() ? "lat" : "y";
    covariates.removeIf(
        name ->
            (name.equals(x) && repeats(name, sites::x))
                || (name.equals(y) && repeats(name, sites::y)));
    if (panel.covariateNames().stream().map(Cells::key).anyMatch(Cells.key(response)::equals)) {
      throw new InputException(
          "The response and a covariate would both be named '%s'. Give --response another name."
              .formatted(response));
    }
    List<String> taken = new ArrayList<>(covariates.stream().map(Cells::key).toList());
    taken.add(Cells.key(response));
    addKey("site", "--site", taken, false);
    addKey(dated ? "date" : "time", "--time", taken, false);
    addKey(x, "--" + x, taken, !sites.isGeographic());
    addKey(y, "--" + y, taken, !sites.isGeographic());
    header.add(response);
    header.addAll(covariates);
  }

  /** Refuses, before it is simulated, a table for this network that the disk has no room for. */
  public static void requireRoom(Panel network, Path file) {
    long rows = (long) network.sites().size() * network.times();
    int keys = network.sites().names().get(0).length() + network.timeLabels().get(0).length() + 2;
    // Each value is as long as in the first row, but the response, which is yet to be drawn.
    int values = Disk.BYTES_PER_EXACT_NUMBER + Decimals.exact(network.sites().x(0)).length() * 2;
    for (String name : network.covariateNames()) {
      values += Decimals.exact(network.covariate(name, 0, 0)).length() + 1;
    }
    Disk.requireRoom(file, rows * (keys + values), rows + " rows", "simulate fewer sites or times");
  }

  private boolean repeats(String covariate, IntToDoubleFunction coordinate) {
    int n = panel.sites().size();
    return IntStream.range(0, n * panel.times())
        .allMatch(
            cell -> {
              double value = panel.covariate(covariate, cell / n, cell % n);
              return Double.isNaN(value) || value == coordinate.applyAsDouble(cell % n);
            });
  }

  /** Adds a key column, under a longer name if the response or a covariate has the usual one. */
  private void addKey(String usual, String option, List<String> taken, boolean alwaysNamed) {
    String name = usual;
    for (int i = 2; taken.contains(Cells.key(name)); i++) {
      name = usual + "_" + i;
    }
    header.add(name);
    if (alwaysNamed || !name.equals(usual)) {
      options.addAll(List.of(option, name));
    }
  }

  public List<String> options() {
    return options;
  }

  public void write(CsvWriter out) throws IOException {
    out.header(header);
    Sites sites = panel.sites();
    for (int s = 0; s < sites.size(); s++) {
      for (int t = 0; t < panel.times(); t++) {
        out.text(sites.names().get(s)).text(panel.timeLabels().get(t));
        out.number(sites.x(s)).number(sites.y(s)).number(panel.response(t, s));
        for (String name : covariates) {
          out.number(panel.covariate(name, t, s));
        }
        out.endRow();
      }
    }
  }
}
