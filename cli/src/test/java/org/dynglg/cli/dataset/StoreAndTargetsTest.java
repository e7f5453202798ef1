package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.Random;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.dataset.DatasetStore;
import org.dynglg.io.dataset.Targets;
import org.junit.jupiter.api.Test;

class StoreAndTargetsTest extends Reading {
  private Dataset stored() throws IOException {
    String text = withTimes(t -> START.plusDays(t).format(DateTimeFormatter.ofPattern("d/M/yyyy")));
    Dataset data =
        read(
            text,
            "--holdout",
            "B2",
            "--holdout-last",
            "3",
            "--missing",
            "-9999",
            "--transform",
            "log");
    DatasetStore.save(data, folder);
    Dataset loaded = DatasetStore.load(folder);
    assertThat(loaded.sameDataAs(data)).isTrue();
    assertThat(loaded).usingRecursiveComparison().ignoringFields("panel").isEqualTo(data);
    return loaded;
  }

  @Test
  void trainingLacksWhatIsHeldOut() throws IOException {
    Dataset data = stored();
    assertThat(data.holdout()).containsExactly("b2");
    assertThat(data.training().times()).isEqualTo(17);
    assertThat(data.training().response(0, 3)).isNaN();
    assertThat(data.panel().response(19, 3)).isEqualTo(ozone(19, 3));
  }

  @Test
  void theNumbersLieWhereTheManualSays() throws IOException {
    stored();
    var values =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("data.bin")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asDoubleBuffer();
    assertThat(values.limit()).isEqualTo(4 * (2 + 2 * DAYS + 3) + 1);
    assertThat(values.get(4 + 1)).isEqualTo(49.125);
    assertThat(values.get(4 * (2 + 5) + 2)).isEqualTo(ozone(5, 2));
    assertThat(values.get(4 * (2 + DAYS + 5) + 2)).isEqualTo(temp(5, 2));
  }

  @Test
  void anyChangedBitIsNoticed() throws IOException {
    stored();
    Random random = new Random(4);
    for (int trial = 0; trial < 300; trial++) {
      Path file = folder.resolve(DatasetStore.FILES.get(trial % 2));
      byte[] good = Files.readAllBytes(file);
      byte[] bad = good.clone();
      bad[random.nextInt(bad.length)] ^= (byte) (1 << random.nextInt(8));
      Files.write(file, bad);
      assertThatThrownBy(() -> DatasetStore.load(folder)).isInstanceOf(InputException.class);
      Files.write(file, good);
    }
    write("data.json", "{\"format\": 2}");
    assertThatThrownBy(() -> DatasetStore.load(folder)).hasMessageContaining("newer");
  }

  @Test
  void newAndKnownSitesAtPastAndFutureTimes() throws IOException {
    String text =
        "site,date,lon,lat,temp,area\nnew,01/04/2018,7,49,2.5,URBAN\nköln,02/03/2018,,,-9999,\n"
            + "new,01/03/2018,7,49,1.5,urban\nKöln,01/04/2018,,,,\n";
    Targets at = Targets.read(write("at.csv", text), stored());
    assertThat(at.sites().names()).containsExactly("Köln", "new");
    assertThat(at.sites().y(0)).isEqualTo(49.125);
    assertThat(new int[] {at.known(0), at.known(1)}).containsExactly(1, -1);
    assertThat(at.times(1)).containsExactly(9, 40);
    assertThat(at.covariate("temp", 40, 1)).isEqualTo(2.5);
    assertThat(at.covariate("temp", 10, 1)).isNaN();
    assertThat(at.covariate("temp", 10, 0)).isEqualTo(temp(10, 1));
    assertThat(at.covariate("temp", 40, 0)).isNaN();
    assertThat(at.covariate("area=urban", 40, 0)).isZero();
    assertThat(at.covariate("area=urban", 10, 1)).isOne();
    assertThat(at.covariate("lat", 40, 1)).isEqualTo(49);
  }

  @Test
  void aGridHasNoNamesAndNoTimes() throws IOException {
    StringBuilder grid = new StringBuilder("Longitude,Latitude,temp\n");
    for (int i = 0; i < 10_000; i++) {
      grid.append(i % 100).append(',').append(i / 200.0).append(',').append(i).append('\n');
    }
    Targets at = Targets.read(write("at.csv", grid.toString()), stored());
    assertThat(at.hasTimes()).isFalse();
    assertThat(at.sites().names()).hasSize(10_000).startsWith("p00001").endsWith("p10000");
    Panel panel = at.panel(new int[] {9_999, 5}, 18, 22);
    assertThat(panel.timeLabels()).endsWith("2018-03-13");
    assertThat(panel.covariate("temp", 3, 0)).isEqualTo(9_999);
    assertThat(panel.covariate("area=urban", 3, 0)).isNaN();
  }

  @Test
  void timesAloneStandForAllSites() throws IOException {
    Targets at = Targets.read(write("at.csv", "date,temp\n2018-03-12,4\n"), stored());
    assertThat(at.sites().names()).isEqualTo(SITES);
    assertThat(at.times(3)).containsExactly(20);
    assertThat(at.covariate("temp", 20, 3)).isEqualTo(4);
  }

  @Test
  void badTargets() throws IOException {
    Dataset data = stored();
    String[][] cases = {
      {"site\nKoln\n", "Did you mean 'Köln'?"},
      {"site,lon,lat\nb2,1,2\n", "new name"},
      {"site,x,y\na,1,2\n", "longitude and latitude"},
      {"lon,lat,area\n1,2,urbn\n", "row 2, column 'area'"},
      {"site,date\nb2,2017-01-01\n", "daily from 2018-02-20"},
      {"site,date\nb2,2018-03-01\nb2,2018-03-01\n", "row 2 and row 3"}
    };
    for (String[] bad : cases) {
      assertThatThrownBy(() -> Targets.read(write("at.csv", bad[0]), data))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(bad[1]);
    }
  }
}
