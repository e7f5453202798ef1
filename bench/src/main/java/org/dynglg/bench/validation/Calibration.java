package org.dynglg.bench.validation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.parallel.Pool;

/**
 * Many replicates, and the verdict on them. Their ranks are tested by model, by setting and all
 * together, for each sampler and quantity. Bonferroni's bound covers all those tests at once.
 */
final class Calibration {
  /** The most that the chance of failing can be when the samplers are right. */
  static final double FALSE_ALARM = 0.01;

  private record Test(String quantity, Ranks ranks, Ranks.Finding finding) {}

  /** The replicates of one sampler that share a model or a setting. */
  private static final class Group {
    final Map<String, Ranks> ranks = new LinkedHashMap<>();
    int replicates;
    int slow;

    void add(Replicate replicate) {
      replicates++;
      slow += replicate.slow().isEmpty() ? 0 : 1;
      replicate.ranks().forEach((name, r) -> ranks.computeIfAbsent(name, k -> new Ranks()).add(r));
    }

    /** The most significant first. */
    List<Test> tests() {
      List<Test> tests = new ArrayList<>();
      ranks.forEach((name, r) -> r.findings().forEach(f -> tests.add(new Test(name, r, f))));
      tests.sort(Comparator.comparingDouble(test -> test.finding().p()));
      return tests;
    }
  }

  private final Map<Sampler, Map<String, Group>> groups = new TreeMap<>();
  private final List<String> slow = new ArrayList<>();

  /** Runs {@code count} replicates of each variant, and adds them to the verdict. */
  void run(Replicate.Plan plan, Sampler sampler, List<Variant> variants, int count, Pool pool) {
    List<Replicate> all =
        pool.map(
            variants.size() * count, i -> run(plan, sampler, variants.get(i / count), i % count));
    Map<String, Group> named = groups.computeIfAbsent(sampler, key -> new LinkedHashMap<>());
    all.forEach(r -> named.computeIfAbsent(r.setting().variant().name(), k -> new Group()).add(r));
    all.stream()
        .filter(r -> !r.slow().isEmpty())
        .forEach(
            r ->
                slow.add(
                    "Replicate %s of the %s sampler, %s: %s."
                        .formatted(r.number() + 1, name(sampler), r.setting(), r.slow())));
    // The last label, the additions, parts the replicates only if there are several.
    for (int level = 0; level < (plan.additions().size() > 1 ? 4 : 3); level++) {
      for (Replicate r : all) {
        named.computeIfAbsent(r.setting().labels().get(level), k -> new Group()).add(r);
      }
    }
    // With one kind of W, its group is already the whole.
    if (sampler != Sampler.PAPER) {
      all.forEach(named.computeIfAbsent("all", k -> new Group())::add);
    }
  }

  private static Replicate run(Replicate.Plan plan, Sampler sampler, Variant variant, int number) {
    try {
      return Replicate.run(plan, sampler, variant, number);
    } catch (RuntimeException e) {
      throw new IllegalStateException(
          "Replicate %s of the %s sampler failed, with %s and %s."
              .formatted(
                  number + 1,
                  name(sampler),
                  Setting.of(sampler, variant, plan.additions(), number),
                  plan),
          e);
    }
  }

  /** A line for each replicate whose chain mixed too slowly. */
  List<String> slow() {
    return List.copyOf(slow);
  }

  private int testCount() {
    return groups.values().stream()
        .flatMap(named -> named.values().stream())
        .mapToInt(group -> group.tests().size())
        .sum();
  }

  /** A line for each test that failed, with its histogram. Empty if calibration passes. */
  List<String> failures() {
    double threshold = FALSE_ALARM / testCount();
    List<String> lines = new ArrayList<>();
    groups.forEach(
        (sampler, named) ->
            named.forEach(
                (label, group) ->
                    group.tests().stream()
                        .filter(test -> !(test.finding().p() >= threshold))
                        .map(
                            t ->
                                name(sampler) + ", " + label + ": " + describe(t) + " " + t.ranks())
                        .forEach(lines::add)));
    return lines;
  }

  /** A Markdown table with a row for each model and setting, then the verdict. */
  List<String> report() {
    StringBuilder header = new StringBuilder("| replicates of |");
    Map<String, StringBuilder> rows = new LinkedHashMap<>();
    groups.values().forEach(named -> named.keySet().forEach(k -> rows.put(k, new StringBuilder())));
    groups.forEach(
        (sampler, named) -> {
          header.append(' ').append(name(sampler)).append(": count (slow) | least p |");
          rows.forEach(
              (label, row) ->
                  row.append(named.containsKey(label) ? cells(named.get(label)) : " | |"));
        });
    List<String> lines = new ArrayList<>();
    lines.add(header.toString());
    lines.add("|---|" + "---:|---|".repeat(groups.size()));
    rows.forEach((label, row) -> lines.add("| " + label + " |" + row));
    List<String> failures = failures();
    lines.add("");
    lines.add(
        String.format(
            Locale.ROOT,
            "Calibration %s: %d of %d tests have p below %.1e (family-wise false-alarm rate %.0f%%).",
            failures.isEmpty() ? "passes" : "FAILS",
            failures.size(),
            testCount(),
            FALSE_ALARM / testCount(),
            100 * FALSE_ALARM));
    failures.stream().limit(20).forEach(failure -> lines.add("- " + failure));
    return lines;
  }

  private static String cells(Group group) {
    return " "
        + group.replicates
        + " ("
        + group.slow
        + ") | "
        + describe(group.tests().get(0))
        + " |";
  }

  private static String describe(Test test) {
    return String.format(
        Locale.ROOT, "%.2g (%s, %s)", test.finding().p(), test.quantity(), test.finding().fault());
  }

  private static String name(Sampler sampler) {
    return sampler.name().toLowerCase(Locale.ROOT);
  }
}
