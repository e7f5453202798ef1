package org.dynglg.io.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.dynglg.parallel.MemoryStore;
import org.dynglg.problem.Draws;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DrawsFileTest {
  @TempDir Path folder;

  @Test
  void drawsWrittenInBrokenSittingsReadBackAsDocumented() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 40; trial++) {
      Path path = folder.resolve("chain" + trial);
      int width = random.nextInt(1, 20);
      MemoryStore oracle = new MemoryStore(1);
      int count = 0;
      long checksum = 0;
      for (int sitting = 0; sitting < 4; sitting++) {
        try (DrawsFile file = new DrawsFile(path, width, true)) {
          assertThat(file.verify(count, checksum)).isTrue();
          file.truncate();
          for (int left = 8 * random.nextInt(1, 5) - random.nextInt(2); left > 0; left--, count++) {
            double[] row = random.doubles(width).toArray();
            file.append(row);
            oracle.append(0, row);
          }
          checksum = file.sync();
          for (int lost = random.nextInt(20); lost > 0; lost--) {
            file.append(random.doubles(width).toArray());
          }
          file.flush();
        }
      }
      try (DrawsFile file = new DrawsFile(path, width, false)) {
        assertThat(file.verify(count, checksum)).isTrue();
        Draws stored = new StoredDraws(List.of(file), width, count);
        int from = random.nextInt(width);
        assertThat(stored.columns(from, width))
            .isDeepEqualTo(oracle.draws(count).columns(from, width));
        DoubleBuffer values =
            ByteBuffer.wrap(Files.readAllBytes(path))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer();
        double[] actual = new double[width];
        double[] expected = new double[width];
        for (int draw : random.ints(20, 0, count).toArray()) {
          stored.row(0, draw, actual);
          oracle.draws(count).row(0, draw, expected);
          assertThat(actual).isEqualTo(expected);
          assertThat(values.get((draw / 16 * width + from) * 16 + draw % 16))
              .isEqualTo(expected[from]);
        }
      }
    }
  }
}
