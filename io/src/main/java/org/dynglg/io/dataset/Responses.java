package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.ReadOptions.Aggregate;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Decimals;
import org.dynglg.io.table.Nearest;
import org.dynglg.io.table.Notes;
import org.dynglg.model.Transform;

/** The responses on the grid, which of them are held out, and whether they can be modelled. */
final class Responses {
  private final Readings readings;
  private final Grid grid;
  private final ReadOptions options;
  private final Notes notes;
  private final double[][] cells;
  private final boolean[] heldOut;

  Responses(Readings readings, Grid grid, ReadOptions options, Notes notes) {
    this.readings = readings;
    this.grid = grid;
    this.options = options;
    this.notes = notes;
    double[] values = readings.response();
    cells =
        grid.arrange(
            reading -> values[reading],
            Objects.requireNonNullElse(options.aggregate, Aggregate.MEAN));
    if (Arrays.stream(values).allMatch(Double::isNaN)) {
      throw new InputException(subject() + " has no value. Check the column and --missing.");
    }
    MissingCodes.warn(values, readings::at, notes.warnings());
    Names sites = readings.sites();
    heldOut = new boolean[sites.size()];
    for (String name : Keys.regroup(options.holdout, site -> sites.loosely(site) >= 0)) {
      if (sites.loosely(name) < 0) {
        throw new InputException(
            "%s has no site %s, which --holdout names.%s Its sites are %s."
                .formatted(
                    readings.table().files(),
                    Cells.quote(name),
                    Nearest.hint(name, sites.list()),
                    Names.some(sites.list())));
      }
      heldOut[sites.loosely(name)] = true;
    }
    if (options.holdoutLast < 0 || options.holdoutLast > Math.max(0, grid.times() - 2)) {
      throw new InputException(
          "--holdout-last must be from 0 to %s, as the data have %s times, not %s."
              .formatted(Math.max(0, grid.times() - 2), grid.times(), options.holdoutLast));
    }
  }

  /** The responses, as {@code [time][site]}. */
  double[][] cells() {
    return cells;
  }

  List<String> holdout() {
    return IntStream.range(0, heldOut.length)
        .filter(site -> heldOut[site])
        .mapToObj(readings.sites().list()::get)
        .toList();
  }

  /** Whether a reading has a response that the fit will see. */
  boolean isFitted(int reading) {
    int site = readings.site()[reading];
    int time = grid.time(reading);
    return !heldOut[site]
        && time < grid.times() - options.holdoutLast
        && !Double.isNaN(cells[time][site]);
  }

  /** Checks the responses that are left once the covariates have been read. */
  void check() {
    List<String> silent = new ArrayList<>();
    for (int s = 0; s < heldOut.length; s++) {
      int site = s;
      if (Arrays.stream(cells).allMatch(row -> Double.isNaN(row[site]))) {
        String name = readings.sites().list().get(site);
        if (heldOut[site]) {
          throw new InputException(
              "Site %s has no response to score. Leave it out of --holdout."
                  .formatted(Cells.quote(name)));
        }
        silent.add(name);
      }
    }
    if (silent.size() == heldOut.length) {
      throw new InputException(subject() + " never has all its covariates. Leave some out.");
    }
    if (!silent.isEmpty()) {
      notes
          .notices()
          .add(
              "Not fitted, for lack of any response, but open to prediction: %s."
                  .formatted(Names.some(silent)));
    }
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double[] row : cells) {
      for (double value : row) {
        least = value < least ? value : least;
        most = value > most ? value : most;
      }
    }
    if (least == most) {
      throw new InputException(
          "%s is constant: always %s. Name another column."
              .formatted(subject(), Decimals.exact(least)));
    }
    if (!Double.isFinite(options.transform.apply(least))) {
      throw outsideTransform(options.transform);
    }
  }

  private String subject() {
    return readings.table().files() + ": the response " + Cells.quote(options.response);
  }

  private InputException outsideTransform(Transform transform) {
    int[] bad =
        IntStream.range(0, readings.site().length)
            .filter(
                reading -> {
                  double cell = cells[grid.time(reading)][readings.site()[reading]];
                  double own = readings.response()[reading];
                  return !Double.isNaN(cell + own)
                      && !Double.isFinite(transform.apply(cell))
                      && !Double.isFinite(transform.apply(own));
                })
            .toArray();
    double value = readings.response()[bad[0]];
    return new InputException(
        "%s: --transform %s cannot take %s, the response of %s (such responses in all: %s). Correct them, give them to --missing, or use %s."
            .formatted(
                readings.at(bad[0]),
                transform.name().toLowerCase(Locale.ROOT),
                value == 0 ? "zero" : "the negative value " + Decimals.exact(value),
                grid.name(grid.time(bad[0]), readings.site()[bad[0]]),
                bad.length,
                value == 0 ? "--transform sqrt" : "no transform"));
  }
}
