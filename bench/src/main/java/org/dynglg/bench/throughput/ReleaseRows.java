package org.dynglg.bench.throughput;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** The whole default command, against that of release 0.1.0. */
final class ReleaseRows {
  private final Session session;
  private final Results results;
  private final List<CommandRows> sides;

  ReleaseRows(Session session) throws IOException, Unavailable {
    this.session = session;
    results = session.results();
    Programs programs = session.programs();
    Path folder =
        Objects.requireNonNullElse(session.cases().files.release, programs.scratch.resolve("old"));
    List<String> built =
        programs
            .require(
                Programs.command(Programs.inCheckout("scripts/build-release"), folder),
                "It needs git, Maven and a clone with its history.")
            .output();
    sides =
        List.of(new CommandRows(session, built.get(built.size() - 1)), new CommandRows(session));
  }

  void measure() throws IOException, Unavailable {
    Cases cases = session.cases();
    List<Case> networks =
        List.of(cases.main(), cases.newYork(), cases.apulia(), cases.example(), cases.noaa());
    List<Long> seeds = session.seeds();
    Figure mean =
        results.ratio(
            "whole default command, the release's time over ours, geometric mean",
            "s",
            Goal.atLeast(1.5, 3));
    double[][] meanLogs = new double[seeds.size()][2];
    int turn = 0;
    for (Case data : networks) {
      Figure figure = results.detail("the release's time over ours, " + data.describe(), "s");
      for (int i = 0; i < seeds.size(); i++) {
        double[] seconds = new double[2];
        for (int side : turn++ % 2 == 0 ? List.of(0, 1) : List.of(1, 0)) {
          seconds[side] = sides.get(side).fit(data, seeds.get(i), "").toTarget();
          meanLogs[i][side] += Math.log(seconds[side]) / networks.size();
        }
        figure.add(seeds.get(i), seconds[0], seconds[1]);
      }
    }
    for (int i = 0; i < seeds.size(); i++) {
      mean.add(seeds.get(i), Math.exp(meanLogs[i][0]), Math.exp(meanLogs[i][1]));
    }
    results.note(
        "Each side is its own launcher with the same arguments, timed from outside, and they take turns to go first.");
  }
}
