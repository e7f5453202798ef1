package org.dynglg.io.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.dynglg.Fit;
import org.dynglg.RunSettings;
import org.dynglg.io.draws.DrawSet;
import org.dynglg.io.draws.PlainCsv;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.sampler.factory.Chains;
import org.dynglg.work.Blocks;

/** Writes one chain in the format of CmdStan, as rstan reads it. */
public final class StanCsv {
  private final Fit fit;
  private final DrawSet set;
  private final int interval;
  private final int warmUpLength;

  /**
   * Prepares to write some of a fit's draws.
   *
   * @param set the log posterior, then whole arrays with their first index fastest
   * @param interval the thinning that gave the set
   */
  public StanCsv(Fit fit, DrawSet set, int interval) {
    this.fit = fit;
    this.set = set;
    this.interval = interval;
    RunSettings run = fit.settings();
    warmUpLength =
        Chains.create(run.sampler(), fit.problem(), fit.seed(), 1, run.warmUp(), Blocks.SERIAL)
            .warmUpLength();
  }

  /** Writes a chain, counted from zero. */
  public void write(int chain, Path file) throws IOException {
    try (CsvWriter out = CsvWriter.create(file)) {
      for (String setting : settings(chain)) {
        out.comment(setting);
      }
      out.header(set.names().stream().map(StanCsv::withDots).toList());
      out.comment("Adaptation terminated");
      for (int draw = 0; draw < set.draws().length(); draw++) {
        PlainCsv.endWithDraw(out, set, chain, draw);
      }
      double warmUp = fit.seconds().warmUp();
      double sampling = fit.seconds().sampling();
      out.comment(" Elapsed Time: " + seconds(warmUp, "Warm-up"));
      out.comment(" ".repeat(15) + seconds(sampling, "Sampling"));
      out.comment(" ".repeat(15) + seconds(warmUp + sampling, "Total"));
      out.commit();
    }
  }

  /** rstan needs "0" and not "false", and for "hmc" it would look for the columns of NUTS. */
  private List<String> settings(int chain) {
    return List.of(
        "model = " + fit.model().name(),
        "method = sample",
        "num_samples = " + fit.drawsPerChain(),
        "num_warmup = " + warmUpLength,
        "save_warmup = 0",
        "thin = " + interval,
        "algorithm = gibbs",
        "metric = none",
        "id = " + fit.settings().chainIds().get(chain),
        "seed = " + fit.seed());
  }

  private static String withDots(String name) {
    return name.replace('[', '.').replace(',', '.').replace("]", "");
  }

  private static String seconds(double seconds, String phase) {
    return String.format(Locale.ROOT, "%.3f seconds (%s)", seconds, phase);
  }
}
