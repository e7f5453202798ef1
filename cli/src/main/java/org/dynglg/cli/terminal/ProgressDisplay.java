package org.dynglg.cli.terminal;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.dynglg.io.comparison.ComparisonRuns;
import org.dynglg.parallel.Progress;

/** Shows progress: as a bar on a terminal, and otherwise as a plain line now and then. */
public final class ProgressDisplay implements Progress, ComparisonRuns.Listener, AutoCloseable {
  private static final int BAR = 16;
  private static final int WIDTH = 79;

  private final PrintWriter err;
  private final boolean terminal;
  private final long start = System.nanoTime();
  private double nextSecond;
  private String stage = "";
  private int drawn;

  public ProgressDisplay(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  public static boolean errorIsTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      Path device = Files.readSymbolicLink(Path.of("/proc/self/fd/2"));
      return device.startsWith("/dev/pts") || device.toString().startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      // Elsewhere Java can tell only whether standard input and output are a terminal.
      return System.console() != null;
    }
  }

  /** Says what is about to be done. */
  public void announce(String line) {
    err.println(line);
  }

  @Override
  public synchronized void update(Status status) {
    boolean warmUp = status.phase() == Phase.WARM_UP;
    String name = warmUp ? "Warm-up" : "Sampling";
    if (!isDue(name)) {
      return;
    }
    String detail = status.done() + (warmUp ? " of " + status.expected() : " draws");
    if (!warmUp && Double.isFinite(status.ess() + status.rhat())) {
      detail += String.format(Locale.ROOT, ", ESS %.0f, R-hat %.3f", status.ess(), status.rhat());
    }
    show(name, (double) status.done() / Math.max(1, status.expected()), detail);
  }

  @Override
  public void started(int fits, long seed) {
    announce("%s fits, seed %s.".formatted(fits, seed));
  }

  @Override
  public void working(int done, int fits) {
    update("Comparing", (double) done / fits, done + " of " + fits + " fits done");
  }

  @Override
  public void searching(int done, int planned) {
    update("Search", (double) done / planned, done + " of " + planned + " starts");
  }

  /** Shows how far a stage has come, unless the last news of it is too recent. */
  public synchronized void update(String name, double fraction, String detail) {
    if (isDue(name)) {
      show(name, fraction, detail);
    }
  }

  private boolean isDue(String name) {
    return !name.equals(stage) || seconds() >= nextSecond;
  }

  private double seconds() {
    return (System.nanoTime() - start) * 1e-9;
  }

  private void show(String name, double fraction, String detail) {
    double now = seconds();
    stage = name;
    // The lines of a log thin out as the run goes on.
    nextSecond = now + (terminal ? 0.1 : Math.min(60, Math.max(2, now / 5)));
    double share = Math.max(0, Math.min(1, fraction));
    String text = (int) (100 * share) + "% " + detail + ", " + (long) now + " s";
    if (!terminal) {
      err.println(name + " " + text);
      return;
    }
    int filled = (int) (BAR * share);
    redraw(name + " [" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + text);
  }

  private void redraw(String line) {
    String cut = line.substring(0, Math.min(WIDTH, line.length()));
    err.print(cut + " ".repeat(Math.max(0, drawn - cut.length())) + "\r");
    err.flush();
    drawn = cut.length();
  }

  /** Rubs the bar out. */
  @Override
  public synchronized void close() {
    if (drawn > 0) {
      redraw("");
    }
  }
}
