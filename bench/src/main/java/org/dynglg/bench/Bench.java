package org.dynglg.bench;

import java.io.IOException;
import java.util.Arrays;
import org.dynglg.bench.throughput.Throughput;

/** The entry point of {@code scripts/bench}. */
public final class Bench {
  private Bench() {}

  /** Runs JMH if the first word is {@code micro}, and otherwise measures throughput. */
  public static void main(String[] args) throws IOException {
    if (args.length > 0 && args[0].equals("micro")) {
      org.openjdk.jmh.Main.main(Arrays.copyOfRange(args, 1, args.length));
    } else {
      System.setProperty("java.awt.headless", "true");
      System.exit(Throughput.command().execute(args));
    }
  }
}
