package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Nearest;
import org.dynglg.problem.Limits;
import org.jspecify.annotations.Nullable;

/** Where the coordinates and each covariate come from, settled from the headers alone. */
final class Sources {
  private enum Origin {
    DATA,
    SITES,
    X,
    Y
  }

  private record Source(Origin origin, int column) {}

  private final Header data;
  private final @Nullable Header sites;
  private final int response;
  private final Header places;
  private final Coordinates coordinates;
  private final Map<String, Source> sources = new LinkedHashMap<>();
  private final List<String> mean;
  private final List<String> spaceVariance;
  private final List<String> timeVariance;

  Sources(Header data, int response, @Nullable Header sites, ReadOptions options) {
    this.data = data;
    this.sites = sites;
    this.response = response;
    Coordinates found = sites == null ? null : Coordinates.find(sites, options, Set.of());
    places = found == null || sites == null ? data : sites;
    if (found == null) {
      found = Coordinates.find(data, options, Set.of(response));
    }
    if (found == null) {
      throw Coordinates.absent(sites == null ? data : sites, options);
    }
    coordinates = found;
    mean = resolve(options.mean, "--mean");
    spaceVariance = resolve(options.spaceVariance, "--space-variance");
    timeVariance = resolve(options.timeVariance, "--time-variance");
    for (String name : options.categorical) {
      if (sources.keySet().stream().noneMatch(used -> Cells.key(used).equals(Cells.key(name)))) {
        throw new InputException(
            "--categorical names %s, which is not a covariate.%s Give it to --mean too, or leave it out."
                .formatted(Cells.quote(name), Nearest.hint(name, sources.keySet())));
      }
    }
  }

  private List<String> resolve(List<String> given, String option) {
    List<String> names = Keys.regroup(given, name -> locate(name) != null);
    Limits.requireCovariates("option " + option, names.size());
    for (String name : names) {
      Source source = locate(name);
      if (source == null) {
        List<String> all = new ArrayList<>(data.names());
        all.addAll(sites == null ? List.of() : sites.names());
        throw new InputException(
            "%s has no column %s, which %s names%s.%s %s"
                .formatted(
                    data.path(),
                    Cells.quote(name),
                    option,
                    sites == null ? "" : ", and nor has " + sites.path(),
                    Nearest.hint(name, all),
                    data.listing()));
      }
      if (source.origin == Origin.DATA && source.column == response) {
        throw new InputException(
            "%s names the response, %s. Leave it out.".formatted(option, Cells.quote(name)));
      }
      sources.put(name, source);
    }
    return names;
  }

  private @Nullable Source locate(String name) {
    int place = places.find(name);
    if (place == coordinates.x() || place == coordinates.y()) {
      return new Source(place == coordinates.x() ? Origin.X : Origin.Y, place);
    }
    if (data.find(name) >= 0) {
      return new Source(Origin.DATA, data.find(name));
    }
    if (sites != null && sites.find(name) >= 0) {
      return new Source(Origin.SITES, sites.find(name));
    }
    // "lat" stands for the latitude, whatever its column is called.
    if ((coordinates.geographic() ? UsualNames.LON : UsualNames.X).matches(name)) {
      return new Source(Origin.X, coordinates.x());
    }
    return (coordinates.geographic() ? UsualNames.LAT : UsualNames.Y).matches(name)
        ? new Source(Origin.Y, coordinates.y())
        : null;
  }

  /** The columns of the data that are needed, beside site, time and response. */
  Set<Integer> dataColumns() {
    Set<Integer> columns = new HashSet<>(inData().values());
    columns.addAll(placesInData() ? coordinates.columns(data) : Set.of());
    return columns;
  }

  /** The column of each covariate that the data give. */
  Map<String, Integer> inData() {
    Map<String, Integer> columns = new LinkedHashMap<>();
    sources.forEach(
        (name, source) -> {
          if (source.origin == Origin.DATA) {
            columns.put(name, source.column);
          }
        });
    return columns;
  }

  /** Refuses another file that does not give the same things. */
  void requireAlike(Sources other) {
    if (coordinates.geographic() != other.coordinates.geographic()) {
      throw new InputException(
          "One of %s and %s has degrees, and the other planar coordinates. Give all sites theirs in one table, with --sites."
              .formatted(data.path(), other.data.path()));
    }
    sources.forEach(
        (name, source) -> {
          Source theirs = other.sources.get(name);
          if (theirs == null || theirs.origin != source.origin) {
            throw new InputException(
                "Only one of %s and %s has a column %s. Give it in all files of data, or in none."
                    .formatted(data.path(), other.data.path(), Cells.quote(name)));
          }
        });
  }

  /** Hands each covariate to a reader. */
  void read(CovariateReader reader, Slots slots, SiteTable.Matched siteRows, Sites placed) {
    sources.forEach(
        (name, source) -> {
          switch (source.origin) {
            case X -> reader.addCoordinate(name, Covariate.Kind.X, placed);
            case Y -> reader.addCoordinate(name, Covariate.Kind.Y, placed);
            case DATA -> reader.addFromData(name, slots.covariate(name), mean.contains(name));
            case SITES -> reader.addFromSites(name, siteRows, source.column, mean.contains(name));
          }
        });
  }

  boolean placesInData() {
    return places == data;
  }

  Coordinates coordinates() {
    return coordinates;
  }

  String xName() {
    return places.names().get(coordinates.x());
  }

  String yName() {
    return places.names().get(coordinates.y());
  }

  List<String> mean() {
    return mean;
  }

  List<String> spaceVariance() {
    return spaceVariance;
  }

  List<String> timeVariance() {
    return timeVariance;
  }
}
