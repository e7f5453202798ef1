package org.dynglg.io.prediction;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.dynglg.data.InputException;
import org.dynglg.io.gis.CoordinateSystem;
import org.dynglg.io.gis.Raster;
import org.dynglg.io.table.Cells;
import org.dynglg.io.time.Timeline;

/**
 * The bands of a raster that give one covariate.
 *
 * @param bands the band for each time, or only the one for {@link #EVERY_TIME}
 */
record RasterLayer(String covariate, Raster raster, Map<Integer, Integer> bands) {
  static final int EVERY_TIME = -1;
  private static final int LISTED = 12;

  /** A value of --raster, {@code [NAME=]FILE[:BAND]}. Each part may itself hold = or :. */
  record Source(String name, Path file, String band) {
    static Source parse(String text) {
      for (int start = 0; start >= 0; start = next(text, start)) {
        for (int end = text.length(); end > start; end = text.lastIndexOf(':', end - 1)) {
          if (isFile(text.substring(start, end))) {
            return new Source(
                text.substring(0, Math.max(0, start - 1)),
                Path.of(text.substring(start, end)),
                text.substring(Math.min(text.length(), end + 1)));
          }
        }
      }
      throw new InputException(
          "--raster %s names no file that exists. Give FILE, NAME=FILE or NAME=FILE:BAND."
              .formatted(Cells.quote(text)));
    }

    private static int next(String text, int start) {
      int sign = text.indexOf('=', start);
      return sign < 0 ? -1 : sign + 1;
    }

    private static boolean isFile(String name) {
      try {
        return Files.isRegularFile(Path.of(name));
      } catch (InvalidPathException e) {
        return false;
      }
    }
  }

  /** The layers of a source: the one that it names, or all whose bands bear a covariate's name. */
  static List<RasterLayer> of(
      Source source,
      List<String> covariates,
      Timeline timeline,
      CoordinateSystem run,
      Consumer<String> notes)
      throws IOException {
    Raster raster = new Raster(source.file(), run, notes);
    List<RasterLayer> layers = new ArrayList<>();
    String stem = String.valueOf(source.file().getFileName()).replaceFirst("\\.\\w+$", "");
    Optional<String> named = match(source.name().isEmpty() ? stem : source.name(), covariates);
    if (source.name().isEmpty() && source.band().isEmpty()) {
      for (String covariate : covariates) {
        Map<Integer, Integer> bands = bandsNamed(covariate, raster, timeline);
        if (!bands.isEmpty()) {
          layers.add(new RasterLayer(covariate, raster, bands));
        }
      }
    }
    if (layers.isEmpty() && named.isPresent()) {
      layers.add(
          new RasterLayer(named.get(), raster, bands(named.get(), source, raster, timeline)));
    }
    if (layers.isEmpty()) {
      throw new InputException(
          "--raster: %s. %s"
              .formatted(
                  source.name().isEmpty()
                      ? "neither "
                          + source.file()
                          + " nor a band of it has a covariate's name; write NAME=FILE"
                      : "the model has no covariate " + Cells.quote(source.name()),
                  covariates.isEmpty()
                      ? "The model needs no raster."
                      : "The model has " + list(covariates) + "."));
    }
    return layers;
  }

  private static Optional<String> match(String name, List<String> covariates) {
    return covariates.contains(name)
        ? Optional.of(name)
        : covariates.stream().filter(own -> Cells.fold(own).equals(Cells.fold(name))).findFirst();
  }

  private static Map<Integer, Integer> bands(
      String covariate, Source source, Raster raster, Timeline timeline) {
    List<String> names = raster.bandNames();
    if (!source.band().isEmpty()) {
      int band =
          source.band().matches("\\d{1,5}")
              ? Integer.parseInt(source.band()) - 1
              : names.indexOf(source.band());
      if (band < 0 || band >= names.size()) {
        throw new InputException(
            "%s has no band %s. %s"
                .formatted(raster.path(), Cells.quote(source.band()), describe(names)));
      }
      return Map.of(EVERY_TIME, band);
    }
    Map<Integer, Integer> bands = bandsNamed(covariate, raster, timeline);
    bands = bands.isEmpty() ? bandsNamed("", raster, timeline) : bands;
    if (bands.isEmpty() && names.size() > 1) {
      throw new InputException(
          "Say which band of %s is %s, as in --raster %s=FILE:2, or name each band by its time. %s"
              .formatted(raster.path(), Cells.quote(covariate), covariate, describe(names)));
    }
    return bands.isEmpty() ? Map.of(EVERY_TIME, 0) : bands;
  }

  /** The bands called NAME, or NAME and a time. With no name, those called by a time alone. */
  private static Map<Integer, Integer> bandsNamed(String name, Raster raster, Timeline timeline) {
    Map<Integer, Integer> bands = new TreeMap<>();
    List<String> names = raster.bandNames();
    for (int band = 0; band < names.size(); band++) {
      String own = names.get(band);
      if (!own.isEmpty() && own.regionMatches(true, 0, name, 0, name.length())) {
        String rest = own.substring(name.length());
        Optional<Integer> time =
            rest.isEmpty()
                ? Optional.of(EVERY_TIME)
                : time(name.isEmpty() ? " " + rest : rest, timeline);
        if (time.isPresent() && bands.put(time.get(), band) != null) {
          throw new InputException(
              "%s has two bands for %s. Choose one by its number, as in --raster NAME=FILE:%s."
                  .formatted(raster.path(), Cells.quote(own), band + 1));
        }
      }
    }
    return bands;
  }

  /** R's terra numbers layers as temp_1, temp_2, so only a date may follow an underscore. */
  private static Optional<Integer> time(String suffix, Timeline timeline) {
    if (!suffix.startsWith(" ") && !(suffix.startsWith("_") && timeline.isCalendar())) {
      return Optional.empty();
    }
    try {
      return Optional.of(timeline.index(suffix.substring(1).strip()));
    } catch (InputException notATime) {
      return Optional.empty();
    }
  }

  private static String describe(List<String> bands) {
    return "It has %s band(s)%s."
        .formatted(
            bands.size(), bands.stream().allMatch(String::isEmpty) ? "" : ": " + list(bands));
  }

  private static String list(List<String> names) {
    return names.stream().limit(LISTED).map(Cells::quote).collect(Collectors.joining(", "))
        + (names.size() > LISTED ? " and more" : "");
  }

  /** The band for a time, or -1. */
  int band(int time) {
    return bands.getOrDefault(time, bands.getOrDefault(EVERY_TIME, -1));
  }
}
