package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Layout.Slice;
import org.dynglg.io.table.Line;
import org.dynglg.io.table.Numbers;
import org.dynglg.problem.Limits;

/**
 * Counts sites and times as the rows go by, so that data past a limit are refused at once, and not
 * for the memory that they would take. The counts are never too high.
 */
final class Census {
  /** Rows of units, totals and the like, which may be counted before they are known as notes. */
  private static final int STRAYS = 5;

  private final ReadOptions options;
  private final Numbers numbers;
  private final Set<String> spellings = new HashSet<>();
  private final Set<String> sites = new HashSet<>();

  /** The times of one site, which are all distinct unless rows are combined. */
  private final Set<String> times = new HashSet<>();

  private String timedSite = "";
  private String subject = "";
  private String hint = "";

  Census(ReadOptions options, Numbers numbers) {
    this.options = options;
    this.numbers = numbers;
  }

  /** What to do with each row of a section that is kept. */
  Consumer<Line> counter(Layout layout, List<Integer> site, List<Integer> time) {
    if (layout.response() < 0 || options.hasPeriod()) {
      return line -> {};
    }
    subject = layout.header().path() + (subject.isEmpty() ? " has" : " brings the data to");
    boolean guessed = options.site.isEmpty() && layout.isWritten(site.get(0));
    hint =
        guessed
            ? " If %s does not name the sites, give --site."
                .formatted(Names.some(Keys.names(layout.header(), site)))
            : "";
    boolean countsTimes = options.aggregate == null && options.step == null;
    Slice first = layout.slices().get(0);
    List<Slice> unseen = new ArrayList<>(layout.slices());
    return line -> {
      String name = text(layout, line, first, site);
      if (layout.across() == Layout.Across.SITES) {
        unseen.removeIf(slice -> hasValue(layout, line, slice) && count(slice.label));
      } else if (!spellings.contains(name)
          && unseen.stream().anyMatch(s -> hasValue(layout, line, s))) {
        count(name);
      }
      timedSite = timedSite.isEmpty() && !sites.isEmpty() ? name : timedSite;
      if (countsTimes && name.equals(timedSite) && times.add(text(layout, line, first, time))) {
        checkSize();
      }
    };
  }

  private boolean hasValue(Layout layout, Line line, Slice slice) {
    return numbers.hasValue(layout.cell(line, slice, layout.response()));
  }

  private static String text(Layout layout, Line line, Slice slice, List<Integer> columns) {
    String text = layout.cell(line, slice, columns.get(0));
    for (int i = 1; i < columns.size(); i++) {
      text = String.join("-", text, layout.cell(line, slice, columns.get(i)));
    }
    return text;
  }

  private boolean count(String site) {
    spellings.add(site);
    sites.add(Names.loose(site));
    // These options can leave a site with no response.
    if (!options.dropIncomplete && options.holdoutLast == 0) {
      checkSites();
    }
    checkSize();
    return true;
  }

  /** Counts the sites of readings that were not counted as they were loaded. */
  void count(Readings readings) {
    subject = readings.table().files() + " has";
    IntStream.range(0, readings.site().length)
        .filter(reading -> !Double.isNaN(readings.response()[reading]))
        .map(reading -> readings.site()[reading])
        .distinct()
        .forEach(site -> count(readings.sites().list().get(site)));
  }

  /**
   * Refuses a panel past a limit, or too large for the heap. More heap cannot mend too many sites.
   */
  void requirePanel(int siteCount, long timeCount) {
    try {
      Limits.requirePanel(siteCount, timeCount, 1);
    } catch (InputException e) {
      checkSites();
      throw e;
    }
  }

  /** Refuses more sites than any fit of these data could take. */
  void checkSites() {
    if (sites.size() > Limits.SITES / options.fittedShare + options.holdout.size() + STRAYS) {
      throw new InputException(
          "%s more than %s sites with a response, which is the limit. Fit a region at a time, with --where.%s"
              .formatted(subject, Limits.SITES, hint));
    }
  }

  private void checkSize() {
    long length = times.size() - STRAYS;
    if (length > Limits.TIMES || (sites.size() - STRAYS) * Math.max(0, length) > Limits.CELLS) {
      throw new InputException(
          "%s more than %s, which is the limit. Keep a period with --from and --to, or take longer steps with --aggregate."
              .formatted(
                  subject,
                  length > Limits.TIMES
                      ? Limits.TIMES + " times"
                      : Limits.CELLS + " cells (sites by times)"));
    }
  }
}
