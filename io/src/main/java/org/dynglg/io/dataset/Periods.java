package org.dynglg.io.dataset;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Notes;
import org.dynglg.io.time.Timeline;
import org.dynglg.io.time.Times;

/** Signs, in the times alone, that readings of hours are mixed with those of days or months. */
final class Periods {
  /** Months, days when the clocks change, and samplers left out for weeks differ by less. */
  private static final int MIXED_RATIO = 6;

  private Periods() {}

  /** Warns of readings whose periods, from their times to their ends, differ widely; true if so. */
  static boolean checkEnds(Readings readings, Times starts, Column column, Notes notes) {
    Times ends;
    try {
      ends = new Times(readings.table(), column, starts.order(), new ArrayList<>());
    } catch (InputException e) {
      // The column is not needed, so it may hold anything.
      return false;
    }
    int shortest = -1;
    int longest = -1;
    long least = Long.MAX_VALUE;
    long most = 0;
    for (int reading = 0; reading < column.rows(); reading++) {
      long length = ends.seconds(reading) - starts.seconds(reading);
      if (length > 0 && !Double.isNaN(readings.response()[reading])) {
        shortest = length < least ? reading : shortest;
        longest = length > most ? reading : longest;
        least = Math.min(least, length);
        most = Math.max(most, length);
      }
    }
    // An end that many of a site's rows share is that of the site's record, not of a reading.
    boolean own = 2 * column.values() > readings.times().values();
    if (!own || most / MIXED_RATIO < least) {
      return false;
    }
    notes.warn(
        "%s: the reading from %s to %s covers a far longer period than the one in %s, but is taken as one at its start. Keep the rows of one period.",
        readings.table().at(longest, column),
        Cells.quote(readings.times().text(longest)),
        Cells.quote(column.text(longest)),
        readings.table().beside(shortest, longest));
    return true;
  }

  /** Warns of sites with one reading a day among hourly ones, or one a month among daily ones. */
  static void checkSites(Readings readings, Timeline timeline, double[][] cells, Notes notes) {
    boolean hours = timeline.unit() == Timeline.Unit.SECOND;
    if (!hours && timeline.unit() != Timeline.Unit.DAY) {
      return;
    }
    List<String> coarse = new ArrayList<>();
    for (int site = 0; site < readings.sites().size(); site++) {
      int count = 0;
      int phase = 0;
      boolean keepsPhase = true;
      for (int t = 0; t < cells.length && keepsPhase; t++) {
        if (!Double.isNaN(cells[t][site])) {
          LocalDateTime time = timeline.dateTime(t);
          int own = hours ? time.toLocalTime().toSecondOfDay() : time.getDayOfMonth();
          keepsPhase = count++ == 0 || own == phase;
          phase = own;
        }
      }
      // Two dates share their day of the month too often by chance.
      if (keepsPhase && count >= (hours ? 2 : 3)) {
        coarse.add(readings.sites().list().get(site));
      }
    }
    if (!coarse.isEmpty() && coarse.size() < readings.sites().size()) {
      notes.warn(
          "The times run %s, but there is one response a %s at %s. If those stand for whole %2$ss, leave these sites out with --where, or give --aggregate mean --step %2$s.",
          timeline.describe(), hours ? "day" : "month", Names.some(coarse));
    }
  }
}
