package org.dynglg.bench.throughput;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The results as Markdown. */
final class Markdown {
  private final StringBuilder text = new StringBuilder();

  private Markdown() {}

  static String of(Results results) {
    Markdown page = new Markdown();
    page.text
        .append(results.machine)
        .append(".\nEach figure is the median and range over the seeds ")
        .append(results.seeds)
        .append(". ESS/s is the least bulk ESS over the variables, per second of sampling.\n");
    page.table(
        List.of("measure", "ratio", "the two sides", "must reach", "aim", "verdict"),
        results.figures(figure -> figure.goal != null).stream().map(Markdown::judged).toList());
    page.table(
        List.of("detail", "value", "unit, or the two sides"),
        results.figures(figure -> figure.goal == null && figure.at == 0).stream()
            .map(Markdown::plain)
            .toList());
    page.table(
        List.of("throughput by", "value", "unit"),
        results.figures(figure -> figure.at > 0).stream().map(Markdown::plain).toList());
    page.table(
        List.of("cores (a projection)", "chains", "threads a chain", "draws a chain", "seconds"),
        results.projections.stream().map(Markdown::projected).toList());
    page.text.append('\n');
    results.notes.forEach(note -> page.text.append("- ").append(escape(note)).append('\n'));
    return page.text.toString();
  }

  private static List<String> plain(Figure figure) {
    return List.of(figure.label(), figure.spread(), figure.sides());
  }

  private static List<String> judged(Figure figure) {
    Goal goal = Objects.requireNonNull(figure.goal);
    String must =
        Double.isNaN(goal.must())
            ? "none"
            : (goal.lowerIsBetter() ? "at most " : "") + Figure.round(goal.must());
    return List.of(
        figure.label(),
        figure.spread(),
        figure.sides(),
        must,
        Figure.round(goal.aim()),
        goal.verdict(figure.median()));
  }

  private static List<String> projected(Projection.Wait wait) {
    return Stream.concat(
            IntStream.of(wait.cores(), wait.chains(), wait.cores() / wait.chains(), wait.draws())
                .mapToObj(Integer::toString),
            Stream.of(Figure.round(wait.seconds())))
        .toList();
  }

  private void table(List<String> header, List<List<String>> rows) {
    if (!rows.isEmpty()) {
      text.append('\n');
      line(header);
      text.append("|---".repeat(header.size())).append("|\n");
      rows.forEach(this::line);
    }
  }

  private void line(List<String> cells) {
    text.append(
        cells.stream().map(Markdown::escape).collect(Collectors.joining(" | ", "| ", " |\n")));
  }

  private static String escape(String words) {
    return words.replaceAll("[\\\\|<*\\[]", "\\\\$0").replaceAll("\\s+", " ");
  }
}
