package org.dynglg.parallel;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.dynglg.data.InputException;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.work.Streams;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A chain joined to its place in a store. One thread at a time moves it; any may read a count. */
final class RunningChain {
  private final ChainFactory factory;
  private final Store store;
  private final int index;
  private final int id;
  private final double[] row;
  private long seed;
  private @Nullable Checkpoint saved;
  private long savedAt = System.nanoTime();
  private @Nullable Chain chain;
  // False from the start of an iteration to its end, and so for good if it throws.
  private boolean atRest = true;
  private volatile int warmUpLength;
  private volatile int warmedUp;
  private volatile int draws;

  RunningChain(ChainFactory factory, Store store, int index, int id, long seed, int width) {
    this.factory = factory;
    this.store = store;
    this.index = index;
    this.id = id;
    this.seed = seed;
    row = new double[width];
    saved = store.checkpoint(index).orElse(null);
    draws = saved == null ? 0 : saved.draws();
  }

  /** Makes the sampler's chain, unless that is done, and restores its state if there is one. */
  void open() {
    if (chain != null) {
      return;
    }
    if (saved != null) {
      chain = restored(saved);
      if (chain != null) {
        seed = saved.seed();
        return;
      }
      LoggerFactory.getLogger(RunningChain.class)
          .warn(
              "Chain {} was saved by another release's sampler. It keeps its draws, and warms up"
                  + " again before it adds to them.",
              id);
      // With the old seed it would retrace, or shadow, the draws that it already has.
      seed = Streams.of(saved.seed(), Streams.Use.WARM_UP, -id, draws).nextLong();
    }
    chain = factory.create(seed, id);
    warmUpLength = chain.warmUpLength();
  }

  private @Nullable Chain restored(Checkpoint checkpoint) {
    if (checkpoint.stateVersion() != Checkpoint.STATE_VERSION) {
      return null;
    }
    Chain fresh = factory.create(checkpoint.seed(), id);
    ByteArrayInputStream bytes = new ByteArrayInputStream(checkpoint.state());
    try {
      fresh.restore(new DataInputStream(bytes));
    } catch (IOException e) {
      // The store has checked the bytes, so they are in a layout that this sampler does not know.
      return null;
    }
    return bytes.available() == 0 ? fresh : null;
  }

  boolean isOpen() {
    return chain != null;
  }

  int warmUpLength() {
    return warmUpLength;
  }

  int warmedUp() {
    return warmedUp;
  }

  int draws() {
    return draws;
  }

  /** Runs a warm-up iteration while any is left, and otherwise stores a draw. */
  void step() {
    Chain sampler = Objects.requireNonNull(chain);
    boolean warm = warmedUp == warmUpLength;
    atRest = false;
    try {
      if (warm) {
        sampler.draw(row);
      } else {
        sampler.warmUp();
      }
    } catch (InputException | CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      String where = warm ? "draw " + (draws + 1) : "warm-up iteration " + (warmedUp + 1);
      String cause = Objects.requireNonNullElse(e.getMessage(), e.toString());
      throw new IllegalStateException("Chain " + id + " failed at " + where + ": " + cause, e);
    }
    if (warm) {
      store.append(index, row);
      draws++;
    } else {
      warmedUp++;
    }
    atRest = true;
  }

  boolean isCheckpointDue() {
    return (System.nanoTime() - savedAt) * 1e-9 >= store.checkpointSeconds();
  }

  /** Writes a checkpoint, if the store keeps them and the chain has something new that it can. */
  void save(Seconds seconds) {
    if (Double.isInfinite(store.checkpointSeconds())
        || chain == null
        || !atRest
        || warmedUp < warmUpLength
        || (saved != null && saved.draws() == draws)) {
      return;
    }
    ByteArrayOutputStream state = new ByteArrayOutputStream();
    try {
      chain.save(new DataOutputStream(state));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Checkpoint checkpoint =
        new Checkpoint(
            draws, chain.report(), seconds, seed, Checkpoint.STATE_VERSION, state.toByteArray());
    store.save(index, checkpoint);
    saved = checkpoint;
    savedAt = System.nanoTime();
  }

  ChainReport report() {
    return chain == null ? Objects.requireNonNull(saved).report() : chain.report();
  }

  /** The time that the run had taken at this chain's last checkpoint. */
  Seconds savedSeconds() {
    return saved == null ? Seconds.ZERO : saved.seconds();
  }
}
