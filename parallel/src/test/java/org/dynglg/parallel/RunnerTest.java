package org.dynglg.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.dynglg.Fit;
import org.dynglg.Fitting;
import org.dynglg.Panels;
import org.dynglg.RunSettings;
import org.dynglg.diagnostics.Convergence;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RunnerTest {
  private static final Problem PROBLEM = Problem.of(Panels.noisy(4, 200, 0), Model.of(Variant.G));
  private static final int COUNT = new Variables(PROBLEM).count();
  // Not among the monitor's first suspects, so that only a sweep finds it.
  private static final int SLOW = 151;
  private static final ChainFactory CHAINS = (seed, id) -> new FakeChain(seed, id, SLOW, 0.6);
  private static final RunSettings SETTINGS =
      RunSettings.defaults().withChains(3).withSeed(5).withTargetEss(400);

  /** A store with checkpoints, whose process can be killed. */
  private static final class Durable implements Store {
    final MemoryStore rows = new MemoryStore(3);
    final Map<Integer, Checkpoint> saved = new ConcurrentHashMap<>();
    final AtomicLong columnsRead = new AtomicLong();
    final double seconds;

    Durable(double seconds) {
      this.seconds = seconds;
    }

    Durable reopened(UnaryOperator<Checkpoint> change) {
      Durable next = new Durable(seconds);
      double[] row = new double[COUNT + 1];
      saved.forEach(
          (chain, checkpoint) -> {
            next.saved.put(chain, change.apply(checkpoint));
            for (int draw = 0; draw < checkpoint.draws(); draw++) {
              rows.draws(checkpoint.draws()).row(chain, draw, row);
              next.append(chain, row);
            }
          });
      return next;
    }

    @Override
    public Optional<Checkpoint> checkpoint(int chain) {
      return Optional.ofNullable(saved.get(chain));
    }

    @Override
    public void append(int chain, double[] row) {
      rows.append(chain, row);
    }

    @Override
    public double checkpointSeconds() {
      return seconds;
    }

    @Override
    public void save(int chain, Checkpoint checkpoint) {
      saved.put(chain, checkpoint);
    }

    @Override
    public Draws draws(int length) {
      Draws draws = rows.draws(length);
      return new Draws() {
        @Override
        public int chains() {
          return draws.chains();
        }

        @Override
        public int length() {
          return length;
        }

        @Override
        public void row(int chain, int draw, double[] row) {
          draws.row(chain, draw, row);
        }

        @Override
        public double[][][] columns(int from, int to) {
          columnsRead.addAndGet(to - from);
          return draws.columns(from, to);
        }
      };
    }
  }

  private static Fit run(RunSettings settings, int threads, Store store, ChainFactory chains) {
    try (Pool pool = new Pool(threads)) {
      return Fitting.fit(PROBLEM, settings, pool, store, Progress.NONE, chains);
    }
  }

  private static Fit run(RunSettings settings, int threads) {
    return run(settings, threads, new MemoryStore(settings.chains()), CHAINS);
  }

  private static void assertSameDraws(Fit actual, Fit expected) {
    assertThat(actual.drawsPerChain()).isEqualTo(expected.drawsPerChain());
    assertThat(
            Arrays.deepEquals(
                actual.allDraws().columns(0, COUNT + 1), expected.allDraws().columns(0, COUNT + 1)))
        .isTrue();
    assertThat(actual.reports()).isEqualTo(expected.reports());
  }

  private static ChainFactory atDraw(int chain, int draw, Runnable action) {
    return (seed, id) ->
        new FakeChain(seed, id, SLOW, 0.6) {
          @Override
          public void draw(double[] row) {
            if (id == chain && draws + 1 == draw) {
              action.run();
            }
            super.draw(row);
          }
        };
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void stopsWhereFullChecksAtEveryLengthWouldWithAFractionOfTheirWork(long seed) {
    Durable store = new Durable(1000);
    Fit fit = run(SETTINGS.withSeed(seed), 2, store, CHAINS);
    Diagnostics diagnostics = new Diagnostics();
    int length = 0;
    int checks = 0;
    for (boolean converged = false; !converged; checks++) {
      length = Schedule.atLeast(length + 1);
      List<Convergence> all = new ArrayList<>();
      for (double[][] variable : store.rows.draws(length).columns(0, COUNT)) {
        all.add(diagnostics.convergence(variable));
      }
      converged = Verdict.of(all, 400).converged();
    }
    assertThat(fit.drawsPerChain()).isEqualTo(length);
    assertThat(fit.converged()).isTrue();
    assertThat(store.columnsRead.get()).isLessThan((long) checks * COUNT / 2);
  }

  @Test
  void theScheduleOvershootsByAtMostASixteenth() {
    for (int draws = 256; draws < 100_000_000; draws += 1 + draws / 100) {
      assertThat(Schedule.atLeast(draws)).isBetween(draws, draws + draws / 16);
    }
  }

  @Test
  void threadsAndOtherFitsOnThePoolChangeNothing() {
    Fit alone = run(SETTINGS, 1);
    assertSameDraws(run(SETTINGS, 7), alone);
    try (Pool pool = new Pool(3)) {
      pool.map(4, i -> Fitting.fit(PROBLEM, SETTINGS, pool, new Durable(0), Progress.NONE, CHAINS))
          .forEach(fit -> assertSameDraws(fit, alone));
    }
  }

  @Test
  void aChainRunAloneIsTheChainRunWithOthers() {
    RunSettings fixed = SETTINGS.withDraws(37);
    assertThat(run(fixed.withChainIds(List.of(2)), 1).draws("phi")[0])
        .hasSize(37)
        .isEqualTo(run(fixed, 2).draws("phi")[1]);
  }

  @Test
  void givesUpAtTheLimitAndNamesTheSlowVariable() {
    Fit fit =
        run(
            SETTINGS.withMaxDraws(301),
            2,
            new MemoryStore(3),
            (seed, id) -> new FakeChain(seed, id, SLOW, 0.99));
    assertThat(fit.drawsPerChain()).isEqualTo(301);
    assertThat(fit.converged()).isFalse();
    assertThat(fit.verdict().slowVariables()).startsWith(SLOW);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 128, 129, 300})
  void aFailingChainStopsTheRunWithItsCauseAndTheRunResumesToTheSameEnd(int draw) {
    RuntimeException cause = new ArithmeticException("singular at time 7");
    ChainFactory failing =
        atDraw(
            2,
            draw,
            () -> {
              throw cause;
            });
    Durable store = new Durable(0);
    assertThatThrownBy(() -> run(SETTINGS, 3, store, failing))
        .hasMessage("Chain 2 failed at draw " + draw + ": singular at time 7")
        .hasCause(cause);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("dynglg"));
    assertSameDraws(run(SETTINGS, 2, store.reopened(c -> c), CHAINS), run(SETTINGS, 1));
  }

  @Test
  void anInterruptedRunSavesItsChains() {
    Thread caller = Thread.currentThread();
    Durable store = new Durable(1000);
    try (Pool pool = new Pool(2)) {
      ChainFactory interrupting =
          atDraw(
              1,
              200,
              () -> {
                caller.interrupt();
                while (!isCancelled(pool)) {
                  LockSupport.parkNanos(100_000);
                }
              });
      assertThatThrownBy(
              () -> Fitting.fit(PROBLEM, SETTINGS, pool, store, Progress.NONE, interrupting))
          .isInstanceOf(CancellationException.class);
    }
    assertThat(Thread.interrupted()).isTrue();
    assertThat(store.saved.get(0).draws()).isEqualTo(200);
    assertSameDraws(run(SETTINGS, 2, store.reopened(c -> c), CHAINS), run(SETTINGS, 1));
  }

  private static boolean isCancelled(Pool pool) {
    try {
      pool.checkCancelled();
      return false;
    } catch (CancellationException e) {
      return true;
    }
  }

  @Test
  void anExtendedRunIsTheRunToTheHigherTarget() {
    Durable store = new Durable(1000);
    Fit first = run(SETTINGS, 2, store, CHAINS);
    RunSettings higher = SETTINGS.withTargetEss(1000);
    Fit extended = run(higher, 2, store.reopened(c -> c), CHAINS);
    assertThat(extended.drawsPerChain()).isGreaterThan(first.drawsPerChain());
    assertSameDraws(extended, run(higher, 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"version", "shorter", "longer"})
  void anotherSamplersStateIsReplacedAndItsDrawsAreKeptButNotRepeated(String difference) {
    Durable store = new Durable(1000);
    double[] before = run(SETTINGS.withDraws(50), 1, store, CHAINS).draws("phi")[0];
    int version = Checkpoint.STATE_VERSION - (difference.equals("version") ? 1 : 0);
    int growth = Map.of("version", 0, "shorter", -1, "longer", 1).get(difference);
    Durable old =
        store.reopened(
            c -> {
              byte[] state = Arrays.copyOf(c.state(), c.state().length + growth);
              return new Checkpoint(c.draws(), c.report(), c.seconds(), c.seed(), version, state);
            });
    Durable direct = old.reopened(c -> c);
    Fit longer = run(SETTINGS.withDraws(100), 1, old, CHAINS);
    assertThat(longer.draws("phi")[0]).startsWith(before).doesNotHaveDuplicates();
    assertThat(longer.reports().get(0).iterations()).isEqualTo(50);
    assertSameDraws(
        run(SETTINGS.withDraws(150), 1, old.reopened(c -> c), CHAINS),
        run(SETTINGS.withDraws(150), 1, direct, CHAINS));
  }
}
