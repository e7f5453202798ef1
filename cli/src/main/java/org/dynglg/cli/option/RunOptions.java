package org.dynglg.cli.option;

import org.dynglg.RunSettings;
import org.dynglg.model.Sampler;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to sample. */
public final class RunOptions {
  @Option(
      names = "--chains",
      paramLabel = "N",
      description = "The number of chains (default: the cores, from 4 to 16).")
  private @Nullable Integer chains;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed (default: drawn at random, and recorded).")
  private @Nullable Long seed;

  @Option(
      names = "--sampler",
      paramLabel = "NAME",
      description = "collapsed (default), or paper for the published Gibbs sampler.")
  private Sampler sampler = Sampler.COLLAPSED;

  @Option(
      names = "--warmup",
      paramLabel = "N",
      description = "Warm-up iterations per chain (default: the sampler's own choice).")
  private @Nullable Integer warmUp;

  @Mixin private LengthOptions length;

  @Mixin private MachineOptions machine;

  /** The settings. Without {@code --seed}, each call draws another seed. */
  public RunSettings settings() {
    RunSettings settings =
        length.apply(RunSettings.defaults()).withSampler(sampler).withThreads(machine.threads());
    if (chains != null) {
      settings = settings.withChains(chains);
    }
    if (warmUp != null) {
      settings = settings.withWarmUp(warmUp);
    }
    return seed == null ? settings.seeded() : settings.withSeed(seed);
  }

  /** The threads and the display of progress. */
  public MachineOptions machine() {
    return machine;
  }

  public boolean givesChains() {
    return chains != null;
  }

  public boolean givesSeed() {
    return seed != null;
  }
}
