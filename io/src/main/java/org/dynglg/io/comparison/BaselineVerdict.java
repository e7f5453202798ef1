package org.dynglg.io.comparison;

import static org.dynglg.io.summary.SummaryTable.significant;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynglg.Ranking;
import org.dynglg.io.table.Decimals;
import org.dynglg.model.Score;

/**
 * Whether the models beat the baselines, by the CRPS, in words for the terminal and the page.
 *
 * @param baselineWins whether a baseline beats every model in the main table of scores
 */
public record BaselineVerdict(boolean baselineWins, List<String> sentences) {
  /** The best baseline and the best model at one horizon. */
  private record Match(Ranking ranking, int horizon, String baseline, String model) {
    static Match at(Ranking ranking, int horizon) {
      return new Match(
          ranking,
          horizon,
          Collections.min(
              ranking.baselines(),
              Comparator.comparingDouble(name -> ranking.baselineValue(name, Score.CRPS, horizon))),
          Collections.min(
              ranking.models(),
              Comparator.comparingDouble(name -> ranking.value(name, Score.CRPS, horizon))));
    }

    double bar() {
      return ranking.baselineValue(baseline, Score.CRPS, horizon);
    }

    boolean isBeaten(String name) {
      return bar() < ranking.value(name, Score.CRPS, horizon);
    }

    String when() {
      return ranking.origins() == 0 ? "" : " " + steps(List.of(horizon));
    }

    String figures() {
      double error =
          ranking
              .sheet(model, horizon)
              .standardError(Score.CRPS, ranking.baselineSheet(baseline, horizon));
      return "the CRPS is %s for %s, the best baseline, and %s for %s%s."
          .formatted(
              significant(bar()),
              baseline,
              significant(ranking.value(model, Score.CRPS, horizon)),
              model,
              Double.isNaN(error)
                  ? ""
                  : " (standard error of the difference " + Decimals.rounded(error, 2) + ")");
    }
  }

  /** Judges a comparison. */
  public static BaselineVerdict of(Ranking ranking) {
    Match first = Match.at(ranking, 1);
    boolean wins = first.isBeaten(first.model);
    List<String> beaten = ranking.models().stream().filter(first::isBeaten).toList();
    List<String> sentences = new ArrayList<>();
    String opening =
        wins
            ? "A simple baseline beats every model"
            : (beaten.isEmpty() ? "Every" : "The best") + " model beats the baselines";
    sentences.add(opening + first.when() + ": " + first.figures());
    if (!wins && !beaten.isEmpty()) {
      sentences.add("But %s beats %s.".formatted(first.baseline, String.join(", ", beaten)));
    }
    List<Integer> later =
        IntStream.rangeClosed(2, ranking.horizon())
            .mapToObj(horizon -> Match.at(ranking, horizon))
            .filter(match -> match.isBeaten(match.model))
            .map(Match::horizon)
            .toList();
    if (!later.isEmpty()) {
      sentences.add(
          "A baseline %sbeats every model %s.".formatted(wins ? "also " : "", steps(later)));
    }
    if ((wins || !later.isEmpty())
        && ranking.models().stream().noneMatch(name -> name.contains("+levels+memory"))) {
      sentences.add("Compare again with --site-levels --memory.");
    }
    return new BaselineVerdict(wins, List.copyOf(sentences));
  }

  private static String steps(List<Integer> horizons) {
    String numbers = horizons.stream().map(String::valueOf).collect(Collectors.joining(", "));
    return numbers + (numbers.equals("1") ? " step ahead" : " steps ahead");
  }
}
