package org.dynglg.prediction;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** Collects the covariates that a request lacks, so that one message can name them all. */
final class MissingCovariates {
  /** The most sites or times to name for one covariate, which keeps it to a line. */
  private static final int SHOWN = 4;

  private record Where(BitSet sites, BitSet times) {}

  private final Map<String, Where> byCovariate = new LinkedHashMap<>();

  /**
   * Records a missing value. A site or time of -1 says that the covariate does not vary that way.
   *
   * @param part the part of the model that needs it
   */
  void add(String covariate, String part, int time, int site) {
    Where where =
        byCovariate.computeIfAbsent(
            "'" + covariate + "' (for the " + part + ")",
            key -> new Where(new BitSet(), new BitSet()));
    if (site >= 0) {
      where.sites.set(site);
    }
    if (time >= 0) {
      where.times.set(time);
    }
  }

  /** One indented line for each covariate. */
  String describe(Request request) {
    List<String> lines = new ArrayList<>();
    byCovariate.forEach(
        (covariate, where) ->
            lines.add(
                "  "
                    + covariate
                    + some(where.sites, "site", request.sites().names()::get)
                    + some(where.times, "time", request::label)));
    return String.join("\n", lines);
  }

  private static String some(BitSet set, String noun, IntFunction<String> names) {
    int count = set.cardinality();
    if (count <= 1) {
      return count == 0 ? "" : " at " + noun + " " + names.apply(set.length() - 1);
    }
    String first =
        set.stream()
            .limit(Math.min(count, SHOWN) - 1)
            .mapToObj(names)
            .collect(Collectors.joining(", "));
    return " at %s %ss (%s, %s%s)"
        .formatted(count, noun, first, count > SHOWN ? "..., " : "", names.apply(set.length() - 1));
  }
}
