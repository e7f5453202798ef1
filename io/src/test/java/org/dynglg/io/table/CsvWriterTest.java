package org.dynglg.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvWriterTest {
  @TempDir Path folder;

  @Test
  void formulasStayTextAndComeBack() throws IOException {
    List<String> names = new ArrayList<>(List.of("=1+1", "@SUM(A1)", "-x", "'=a", "=\"b\"", "-12"));
    Random random = new Random(1);
    while (names.size() < 500) {
      StringBuilder name = new StringBuilder();
      random
          .ints(1 + random.nextInt(6), 0, 13)
          .forEach(i -> name.append("=+-@'\",;#|aé1".charAt(i)));
      names.add(name.toString());
    }
    Path path = folder.resolve("a.csv");
    try (CsvWriter out = CsvWriter.create(path)) {
      for (String name : names) {
        out.text(name).number(Double.NaN).number(0.1).endRow();
      }
      out.commit();
    }
    assertThat(Files.readAllLines(path))
        .startsWith("'=1+1,NA,0.1", "'@SUM(A1),NA,0.1", "'-x,NA,0.1");
    List<String> read = new ArrayList<>();
    try (Rows rows = Rows.open(path)) {
      while (rows.next()) {
        read.add(rows.cell(0));
      }
    }
    assertThat(read).isEqualTo(names);
  }

  @Test
  void anUnfinishedFileLeavesTheOldOne() throws IOException {
    Path path = Files.writeString(folder.resolve("a.csv"), "old");
    try (CsvWriter out = CsvWriter.create(path)) {
      out.header("x".repeat(100_000));
    }
    assertThat(path).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("a.csv");
  }

  @Test
  void roundingMatchesBigDecimal() {
    Random random = new Random(2);
    for (int trial = 0; trial < 20_000; trial++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(70) - 35);
      int digits = 1 + random.nextInt(9);
      assertThat(new BigDecimal(Decimals.rounded(value, digits)))
          .isCloseTo(new BigDecimal(value).round(new MathContext(digits)), within(BigDecimal.ZERO));
      assertThat(Decimals.parse(Decimals.exact(value))).isEqualTo(value);
    }
    assertThat(Decimals.rounded(9.9999996e-6, 6)).isEqualTo("1e-5");
    assertThat(Decimals.rounded(0.99999996, 6)).isEqualTo("1");
    assertThat(Decimals.rounded(-0.00125, 6)).isEqualTo("-0.00125");
  }

  @Test
  void charactersSplitBetweenBuffersAndLateLegacyBytesAreDecoded() throws IOException {
    String row = "€𝛌,é\n";
    Path path = Files.writeString(folder.resolve("a.csv"), row.repeat(30_000));
    Files.write(path, new byte[] {(byte) 0x80, ',', (byte) 0xe9}, StandardOpenOption.APPEND);
    List<String> read = new ArrayList<>();
    try (Rows rows = Rows.open(path)) {
      while (rows.next()) {
        read.add(rows.cell(0) + rows.cell(1));
      }
    }
    assertThat(read).hasSize(30_001).endsWith("€é");
    assertThat(read.subList(0, 30_000)).containsOnly("€𝛌é");
  }
}
