package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest extends Reading {
  @ParameterizedTest
  @ValueSource(strings = {"1O.5", "<0.5", "Inf", "1e999", "12d", "0x10", "1.2.3", "12 5"})
  void aCellThatIsNoNumber(String cell) {
    assertRefused(with(9, 4, cell), "data.csv, row 9, column 'ozone'|" + cell);
    assertRefused(with(9, 5, cell), "data.csv, row 9, column 'temp'|" + cell);
  }

  @Test
  void misspeltNames() {
    assertRefused(clean(), "'ozon'|--response|Did you mean 'ozone'?", "--response", "ozon");
    assertRefused(clean(), "'tmep'|--mean|Did you mean 'temp'?", "--mean", "tmep");
    assertRefused(clean(), "'lonn'|--lon|Did you mean 'lon'?", "--lon", "lonn");
    assertRefused(clean(), "--holdout|Did you mean 'North Hill'?", "--holdout", "Nort Hill");
    assertRefused(clean().replaceFirst("area", "temp"), "columns 6 and 7");
    assertRefused(clean(), "names the response", "--mean", "ozone");
  }

  @Test
  void doubtfulKeys() throws IOException {
    int[] counter = {0};
    assertRefused(with(0, site -> "" + counter[0]++).replaceFirst("site", "id"), "'id'|--site");
    assertThat(read(withTimes(t -> 43_151 + t)).warnings()).anyMatch(w -> w.contains("2018-02-20"));
  }

  @Test
  void brokenFiles() {
    assertRefused("", "is empty");
    assertRefused(HEADER + "\n", "no rows");
    assertRefused(with(9, 4, "12,5"), "row 9 has 8 cells");
    assertRefused(clean().substring(0, clean().length() - 13), "row 81 has 5 cells");
    assertRefused(with(9, 6, "\"urban"), "row 9|quote");
    assertRefused(with(9, 0, ""), "row 9, column 'site'");
  }

  @Test
  void coordinates() throws IOException {
    assertRefused(with(30, 3, "49.3"), "row 30, column 'lat'|'Köln'|49.125 in row 22");
    assertRefused(clean().replace("49.125", "149.125"), "row 22|'Köln'|latitude 149.125");
    assertRefused(clean().replace("49.125", "NA"), "row 22, column 'lat'|'Köln'");
    assertClean(read(with(22, 3, "49.12499")));
    assertClean(read(with(22, 3, "")));
    assertThat(read(with(2, lon -> lon + "°W")).panel().sites().x(0)).isEqualTo(-6.5);
    assertThat(read(clean(), "--x", "lon", "--y", "lat").panel().sites().isGeographic()).isFalse();
  }

  @Test
  void aMissingCovariateIsRefusedOrDropped() throws IOException {
    assertRefused(
        with(30, 5, "NA"), "row 30, column 'temp'|'Köln' at 2018-02-28|--drop-incomplete");
    assertRefused(with(30, 6, ""), "row 30, column 'area'");
    Dataset dropped = read(with(30, 5, "NA"), "--drop-incomplete");
    assertThat(dropped.panel().response(8, 1)).isNaN();
    assertThat(dropped.notices()).anyMatch(notice -> notice.contains("row 30"));
    assertThat(read(with(25, 5, "NA")).panel().covariate("temp", 3, 1)).isNaN();
  }

  @Test
  void categories() throws IOException {
    assertRefused(with(6, area -> "urban"), "'area'|constant");
    assertRefused(clean(), "row 2|never sees category 'urban'", "--holdout", "007");
    String coded = with(6, area -> "" + area.length() / 6);
    assertThat(read(coded, "--mean", "area").mean()).containsExactly("area");
    assertThat(read(coded, "--mean", "area", "--categorical", "area").mean())
        .containsExactly("area=1");
  }

  @Test
  void responses() {
    assertRefused(with(4, value -> "3"), "'ozone' is constant");
    assertRefused(with(4, value -> ""), "'ozone' has no value");
    assertRefused(with(30, 4, "0"), "row 30, column 'ozone'|'Köln'|zero", "--transform", "log");
    assertRefused(with(30, 4, "-1"), "row 30|negative", "--transform", "sqrt");
  }

  @Test
  void undeclaredCodesGetAWarning() throws IOException {
    for (String code : List.of("-9999", "-999", "-99.9", "999.9", "9999", "-9")) {
      assertThat(read(with(30, 4, code)).warnings())
          .singleElement()
          .asString()
          .contains("row 30, column 'ozone'", "--missing " + code);
    }
    assertThat(read(with(30, 5, "-9")).warnings()).isEmpty();
  }

  @Test
  void thousandsAndDecimalsAreNeverGuessed() throws IOException {
    String doubtful =
        with(4, value -> value.isEmpty() ? "" : "\"1," + value.substring(0, 2) + "5\"");
    assertRefused(doubtful, "row 2, column 'ozone'|'1,205'|--decimal");
    assertThat(read(doubtful, "--decimal", "point").panel().response(0, 0)).isEqualTo(1205);
    assertThat(read(doubtful, "--decimal", "comma").panel().response(0, 0)).isEqualTo(1.205);
    assertThat(read(with(2, 4, "\"1,205.5\"")).panel().response(0, 0)).isEqualTo(1205.5);
    assertRefused(with(9, 4, "\"12,5\""), "row 9|decimal mark");
    String german = csv(HEADER, rows(), ";").replace('.', ',');
    assertRefused(german.replaceFirst(";20,0;", ";1.205;"), "row 2|'1.205'|ambiguous");
    assertThat(read(german.replaceFirst(";20,0;", ";1.205,5;")).panel().response(0, 0))
        .isEqualTo(1205.5);
  }

  @Test
  void severalQuantitiesAreNotAveragedUnasked() throws IOException {
    String text =
        clean().replace("\n", ",o3\n").replaceFirst("o3", "parameter")
            + "b2,2018-02-20,8.75,47.125,30,6.5,rural,no2\n";
    assertRefused(text, "'parameter' ('o3' and 'no2')|--where");
    assertRefused(text, "'no2', 'o3'|--where", "--aggregate", "mean");
    assertClean(read(text, "--where", "Parameter=O3"));
    assertRefused(text, "no row that passes", "--where", "parameter=pm10");
  }

  @Test
  void randomDamageGivesDataOrAMessage() throws IOException {
    Random random = new Random(3);
    String marks = ",,;\"\n\r\t -.:/#'e0199\u0000é";
    int refused = 0;
    for (int trial = 0; trial < 400; trial++) {
      StringBuilder text = new StringBuilder(clean());
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        int at = random.nextInt(trial % 2 == 0 ? 150 : text.length());
        text.replace(at, at + random.nextInt(3), "" + marks.charAt(random.nextInt(marks.length())));
      }
      try {
        assertThat(read(text.toString()).panel().sites().size()).isBetween(4, 8);
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("data.csv");
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 399);
  }
}
