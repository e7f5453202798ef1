package org.dynglg.io.dataset;

import java.time.LocalDate;
import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.Table;
import org.dynglg.io.time.Spacing;
import org.dynglg.io.time.Timeline;
import org.dynglg.io.time.Times;

/** Signs that data which can be read do not mean what they seem to. */
final class Doubts {
  private Doubts() {}

  /** Refuses a row number that was taken for the site, and warns of a spreadsheet's day counts. */
  static void guessedKeys(
      Readings readings, Spacing spacing, ReadOptions options, List<String> warnings) {
    Table table = readings.table();
    if (options.site.isEmpty()
        && spacing.length() > 1
        && !readings.siteColumns().isEmpty()
        && readings.sites().size() == table.rows()) {
      throw new InputException(
          "%s: column %s looked like the site, but differs in every row. Name the right one with --site. %s"
              .formatted(
                  table.files(), Names.some(readings.siteColumns()), table.header().listing()));
    }
    Timeline timeline = spacing.timeline();
    if (!timeline.isCalendar() && timeline.start() > 25_000 && timeline.start() < 55_000) {
      warnings.add(
          "The times are read as plain integers. If %s is a spreadsheet's number for %s, format that column as dates."
              .formatted(timeline.start(), LocalDate.of(1899, 12, 30).plusDays(timeline.start())));
    }
  }

  /** Warns of times of day of which only some say what clock they are on. */
  static void mixedZones(Times times, Notes notes) {
    String first = times.hasZones() ? times.firstWithoutZone() : "";
    if (!first.isEmpty()) {
      notes.warn(
          "%s has no zone, but other times have. It is taken as on the clock of theirs that is furthest behind. If that is wrong, give every time its zone.",
          first);
    }
  }

  /** Warns of planar coordinates, not named by the user, that could be degrees. */
  static void planarDegrees(Sites sites, List<String> notices) {
    boolean beyondUnit = false;
    for (int s = 0; s < sites.size(); s++) {
      if (Math.abs(sites.x(s)) > 180 || Math.abs(sites.y(s)) > 90) {
        return;
      }
      beyondUnit |= Math.abs(sites.y(s)) > 10;
    }
    if (beyondUnit) {
      notices.add(
          "The coordinates are taken as planar. If they are degrees, name them with --lon and"
              + " --lat.");
    }
  }
}
