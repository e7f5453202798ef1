package org.dynglg.io.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.parallel.MemoryStore;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredColumnsTest {
  private static final int CHAINS = 2;
  private static final int DRAWS = 3;

  @ParameterizedTest
  @CsvSource({"DynGLG, 8", "GLG, 3", "STDyn, 5", "G, 0"})
  void compactDrawsComeBackToTheLastBit(Variant variant, int saved) {
    SplittableRandom random = new SplittableRandom(1);
    Sites sites =
        Sites.planar(
            List.of("a", "b", "c", "d"), random.doubles(4).toArray(), random.doubles(4).toArray());
    double[][] z = new double[6][];
    Arrays.setAll(z, t -> random.doubles(4).toArray());
    Problem problem = Problem.of(Panel.of(sites, z), Model.of(variant));
    Variables layout = new Variables(problem);
    StoredColumns columns = new StoredColumns(problem, true);
    assertThat(columns.width()).isEqualTo(layout.width() - saved);

    MemoryStore all = new MemoryStore(CHAINS);
    MemoryStore compact = new MemoryStore(CHAINS);
    Parameters x = new Parameters(problem);
    double[] row = new double[layout.width()];
    double[] stored = new double[columns.width()];
    for (int i = 0; i < CHAINS * DRAWS; i++) {
      Arrays.setAll(x.u, s -> random.nextGaussian());
      Arrays.setAll(x.v, t -> random.nextGaussian());
      Arrays.stream(x.theta).forEach(state -> state[0] = random.nextGaussian());
      layout.write(x, i, row);
      all.append(i % CHAINS, row);
      columns.select(row, stored);
      compact.append(i % CHAINS, stored);
    }
    Draws expected = all.draws(DRAWS);
    Draws actual = columns.whole(compact.draws(DRAWS));
    double[] back = new double[row.length];
    for (int i = 0; i < CHAINS * DRAWS; i++) {
      expected.row(i % CHAINS, i / CHAINS, row);
      actual.row(i % CHAINS, i / CHAINS, back);
      assertThat(back).isEqualTo(row);
    }
    for (int from = 0; from < row.length; from++) {
      for (int to = from + 1; to <= row.length; to++) {
        assertThat(actual.columns(from, to)).isEqualTo(expected.columns(from, to));
      }
    }
  }
}
