package org.dynglg.bench.throughput;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.cli.terminal.Exit;

/**
 * The rows that run {@code scripts/dynglg fit}, and time it from outside, Java's start included.
 */
final class CommandRows {
  /** A command's wall time, its folder's size, and what its run.json says. */
  record Run(
      double wall, long bytes, double warmUp, double sampling, double checks, boolean converged) {
    static Run of(double wall, long bytes, String manifest) {
      JsonObject json = JsonParser.parseString(manifest).getAsJsonObject();
      JsonObject seconds = json.getAsJsonObject("seconds");
      return new Run(
          wall,
          bytes,
          seconds.get("warmup").getAsDouble(),
          seconds.get("sampling").getAsDouble(),
          seconds.get("diagnostics").getAsDouble(),
          json.get("converged").getAsBoolean());
    }

    /** The seconds outside warm-up and sampling. The convergence checks are among them. */
    double outside() {
      return wall - warmUp - sampling;
    }

    /** The wall time, or NaN if the target was never met. */
    double toTarget() {
      return converged ? wall : Double.NaN;
    }
  }

  private final Session session;
  private final Results results;
  private final String launcher;

  CommandRows(Session session) throws IOException, Unavailable {
    this(session, Programs.inCheckout("scripts/dynglg"));
  }

  CommandRows(Session session, String launcher) throws IOException {
    this.session = session;
    results = session.results();
    this.launcher = launcher;
    // The launcher may build first, which must not be timed.
    session.programs().succeed(Programs.command(launcher, "--version"));
  }

  Run fit(Case data, long seed, String javaOptions, String... options) throws IOException {
    Path out = session.programs().scratch.resolve("run");
    List<String> words = new ArrayList<>(List.of(launcher, "fit"));
    words.addAll(data.words());
    words.addAll(List.of(options));
    words.addAll(List.of("--seed", Long.toString(seed), "--out", out.toString()));
    ProcessBuilder command = new ProcessBuilder(words);
    command.environment().merge("DYNGLG_OPTS", javaOptions, (given, ours) -> given + " " + ours);
    try {
      double wall = session.programs().succeed(command, Exit.NOT_CONVERGED).seconds();
      Run run = Run.of(wall, Programs.size(out), Files.readString(out.resolve("run.json")));
      if (!run.converged() && !words.contains("--draws")) {
        results.note(
            "With seed %d, the fit to %s had not converged when it stopped after %s s.",
            seed, data.name(), Figure.round(wall));
      }
      return run;
    } finally {
      if (Files.exists(out)) {
        Programs.delete(out);
      }
    }
  }

  void overhead() throws IOException {
    Figure share =
        results.ratio(
            "share of a default fit outside warm-up and sampling", "s", Goal.atMost(0.2, 0.1));
    Figure warmUp = results.detail("default fit: mode search and warm-up", "s");
    Figure sampling = results.detail("default fit: sampling", "s");
    Figure checks = results.detail("default fit: convergence checks and summaries", "s");
    Figure rest = results.detail("default fit: start, reading, scores and report", "s");
    for (long seed : session.seeds()) {
      Run run = fit(session.cases().main(), seed, "");
      share.add(seed, run.outside(), run.wall());
      warmUp.add(seed, run.warmUp());
      sampling.add(seed, run.sampling());
      checks.add(seed, run.checks());
      rest.add(seed, run.outside() - run.checks());
    }
    results.note("The whole command, timed from outside. The convergence checks count as outside.");
  }

  void threads() throws IOException, Unavailable {
    Session.requireTwoCores();
    Case data = session.cases().noaa();
    int draws = session.lengths().draws;
    String title = "one chain on " + data.name() + " by run.json, one thread's time over two's";
    Figure sampling = results.ratio(title, "s", Goal.atLeast(1.4, 1.8));
    Figure total = results.detail(title + ", whole command", "s");
    for (long seed : session.seeds()) {
      Run[] runs = new Run[2];
      for (int side : seed % 2 == 0 ? List.of(0, 1) : List.of(1, 0)) {
        String options = "--chains 1 --draws " + draws + " --threads " + (side + 1);
        runs[side] = fit(data, seed, "", options.split(" "));
      }
      sampling.add(seed, runs[0].sampling(), runs[1].sampling());
      total.add(seed, runs[0].wall(), runs[1].wall());
    }
    results.note("The seconds of sampling, for the same %d draws in a new JVM each.", draws);
  }

  void folder() throws IOException {
    Case data = session.cases().longSeries();
    Figure size =
        results.ratio("a default run's folder, " + data.describe(), "MB", Goal.atMost(500, 500));
    Figure time = results.detail("to convergence, " + data.describe(), "s");
    for (long seed : session.seeds()) {
      Run run = fit(data, seed, "");
      size.add(seed, run.converged() ? run.bytes() / 1e6 : Double.NaN);
      time.add(seed, run.toTarget());
    }
  }

  void large() throws IOException {
    for (Case data : List.of(session.cases().noaa(), session.cases().monthly())) {
      Figure figure = results.detail("to convergence in a 2 GB heap, " + data.describe(), "s");
      for (long seed : session.seeds()) {
        figure.add(seed, fit(data, seed, "-Xmx2g").toTarget());
      }
    }
    results.note("The whole command with default settings, timed from outside.");
  }
}
