package org.dynglg.io.run;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynglg.RunSettings;
import org.dynglg.data.InputException;
import org.dynglg.parallel.Checkpoint;

/** Tells whether some runs are the parts of one. */
final class Parts {
  private Parts() {}

  /** The plan of the whole run; refuses parts that differ, overlap or leave a chain out. */
  static Plan whole(List<RunFolder> parts) {
    RunFolder first = parts.get(0);
    Map<Integer, RunFolder> owners = new TreeMap<>();
    for (RunFolder part : parts) {
      if (part.fit().settings().draws().isEmpty()) {
        throw new InputException(
            part.path() + " ran to a target. Merge joins runs made with --chain-ids and --draws.");
      }
      if (!part.dataset().sameDataAs(first.dataset())) {
        throw mismatch(first, part, "data or data options");
      }
      requireSame(first, part, "seeds", run -> run.fit().seed());
      for (String key : Manifest.DECISIVE) {
        requireSame(first, part, "settings of " + key, run -> run.manifest.setting(key));
      }
      requireSame(first, part, "numbers of draws", run -> run.fit().drawsPerChain());
      // Releases may differ, so long as their samplers make the same draws.
      requireSame(first, part, "versions of dynglg's sampler", Parts::samplerVersion);
      requireSame(first, part, "settings of compact_draws", run -> run.manifest.isCompact());
      for (int id : part.fit().settings().chainIds()) {
        RunFolder other = owners.put(id, part);
        if (other != null) {
          throw new InputException(
              "Chain %d is in both %s and %s. Give each chain once."
                  .formatted(id, other.path(), part.path()));
        }
      }
    }
    int chains = chains(parts, owners.keySet().stream().mapToInt(id -> id).max().orElseThrow());
    String missing =
        IntStream.rangeClosed(1, chains)
            .filter(id -> !owners.containsKey(id))
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(","));
    if (!missing.isEmpty()) {
      throw new InputException(
          "The parts lack some of the run's %d chains. Add the part made with --chain-ids %s."
              .formatted(chains, missing));
    }
    Plan plan = first.manifest.plan();
    RunSettings settings = plan.settings().withChains(chains);
    return Plan.of(plan.model(), settings, plan.arguments());
  }

  private static int samplerVersion(RunFolder run) {
    return run.store.checkpoints().stream().mapToInt(Checkpoint::stateVersion).min().orElseThrow();
  }

  /** The {@code --chains} of those parts that were given it, or else the highest chain's id. */
  private static int chains(List<RunFolder> parts, int highest) {
    Function<RunFolder, Object> told = run -> run.manifest.plan().allChains().orElseThrow();
    List<RunFolder> knowing =
        parts.stream().filter(run -> run.manifest.plan().allChains().isPresent()).toList();
    knowing.forEach(part -> requireSame(knowing.get(0), part, "numbers of chains", told));
    return knowing.isEmpty()
        ? highest
        : Math.max(highest, knowing.get(0).manifest.plan().allChains().orElseThrow());
  }

  private static void requireSame(
      RunFolder first, RunFolder part, String what, Function<RunFolder, Object> value) {
    if (!value.apply(first).equals(value.apply(part))) {
      throw mismatch(
          first, part, what + " (" + value.apply(first) + " and " + value.apply(part) + ")");
    }
  }

  private static InputException mismatch(RunFolder first, RunFolder part, String what) {
    return new InputException(
        ("%s and %s are not parts of one run: they have different %s. Make every part with the"
                + " same command, changing only --chain-ids and --out.")
            .formatted(first.path(), part.path(), what));
  }
}
