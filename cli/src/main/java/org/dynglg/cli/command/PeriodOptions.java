package org.dynglg.cli.command;

import java.util.BitSet;
import java.util.Optional;
import org.dynglg.data.InputException;
import org.dynglg.io.prediction.PeriodCalendar;
import org.dynglg.io.prediction.PredictionTable;
import org.dynglg.io.time.Timeline;
import org.dynglg.prediction.PeriodSummaries.Standard;
import org.dynglg.prediction.Query;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code predict} that ask for means and counts over periods. */
final class PeriodOptions {
  @Option(
      names = "--period",
      paramLabel = "P",
      description = "Predict the mean over each day, week, month or year; all; or P steps.")
  private @Nullable String period;

  @Option(
      names = "--limit",
      paramLabel = "X",
      description = "With --period, add the probability of a mean above X.")
  private @Nullable Double limit;

  @Option(
      names = "--allowed",
      paramLabel = "K",
      description = "With --period, add the probability of more than K times above --threshold.")
  private @Nullable Integer allowed;

  boolean isGiven() {
    return period != null;
  }

  /** What periods are held against. Refuses options that make no sense together. */
  Standard standard(double threshold) {
    if (period == null && (limit != null || allowed != null)) {
      throw new InputException(
          limit != null
              ? "--limit applies to a period's mean. Add --period, or use --threshold for single times."
              : "--allowed applies to a count over a period. Add --period.");
    }
    if (limit != null && !Double.isFinite(limit)) {
      throw new InputException("--limit must be a finite number, not " + limit + ".");
    }
    if (allowed != null && allowed < 0) {
      throw new InputException("--allowed must be 0 or more, not " + allowed + ".");
    }
    if (allowed != null && Double.isNaN(threshold)) {
      throw new InputException(
          "--allowed counts the times above a value. Give it with --threshold.");
    }
    return new Standard(
        limit == null ? Double.NaN : limit, threshold, allowed == null ? Double.NaN : allowed);
  }

  /** The periods that hold a query's times, if any were asked for. */
  Optional<PeriodCalendar> calendar(Query query, Timeline timeline) {
    if (period == null) {
      return Optional.empty();
    }
    BitSet times = PredictionTable.allTimes(query.sites().size(), query::times);
    return Optional.of(
        PeriodCalendar.of(period, timeline, times.nextSetBit(0), times.length() - 1));
  }
}
