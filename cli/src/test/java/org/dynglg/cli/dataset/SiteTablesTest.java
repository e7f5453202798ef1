package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.dataset.Targets;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The key that joins a table of sites to the data, and the forms that such tables take. */
class SiteTablesTest extends Downloads {
  private static final List<String> NUMBERS = List.of("1", "2", "3");
  private static final String LINE = "data.csv --sites list ";

  @BeforeEach
  void writeData() throws IOException {
    write(
        "data.csv",
        "station,date,pm\n" + rows(TIMES, (t, s) -> (s + 1) + "," + day(t) + "," + value(t, s)));
  }

  /** The first column counts the rows, and the second has the true ids, in another order. */
  private void writeShuffled(String names, String id) throws IOException {
    write(
        "list",
        names
            + ",lon,lat\n"
            + each(
                3,
                row ->
                    (row + 1)
                        + ","
                        + id.formatted((row + 2) % 3 + 1)
                        + ","
                        + LON[(row + 2) % 3]
                        + ","
                        + LAT[(row + 2) % 3]
                        + "\n"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",code",
        "X,site_no",
        "Unnamed: 0,Station ID",
        "FID,WMO",
        "index,id",
        "id,station",
        "rank,code"
      })
  void theTrueKeyIsFound(String names) throws IOException {
    writeShuffled(names, "%d");
    assertDays(read(LINE), NUMBERS);
    writeShuffled(names, "%03d");
    assertDays(read(LINE), List.of("001", "002", "003"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"id,code", "id,Messort", ",Messort", "site,code", "nr,ort"})
  void twoKeysThatFitAreRefusedUntilOneIsChosen(String names) throws IOException {
    writeShuffled(names, "%d");
    String message = refusal(LINE);
    assertThat(message).contains("both have the sites");
    List<String> choices = List.of(message, message.substring(message.lastIndexOf(" or ")));
    assertThat(choices)
        .map(choice -> read(LINE + advice(choice)).panel().sites().x(0))
        .containsExactlyInAnyOrder(LON[0], LON[2]);
  }

  @Test
  void theKeyGivenAsTheSiteIsPointedToItsOption() throws IOException {
    writeShuffled("id,code", "%d");
    String message = refusal(LINE + "--site code");
    assertDays(read(LINE + advice(message.substring(message.indexOf("give")))), NUMBERS);
  }

  @Test
  void aNamesakeWinsButItsRivalIsNamed() throws IOException {
    writeShuffled("station,code", "%d");
    List<String> warnings = read(LINE).warnings();
    assertThat(warnings).hasSize(1);
    assertDays(read(LINE + advice(warnings.get(0))), NUMBERS);
  }

  @Test
  void rowNumbersDoNotStandInForAKeyThatLacksASite() throws IOException {
    write("list", ",code,lon,lat\n1,2,8.5,51.25\n2,1,8.25,50.5\n3,4,9,50\n");
    assertThat(refusal(LINE)).contains("column 'code', lacks site '3'");
    writeShuffled(",name", "Town %d");
    assertThat(read(LINE).warnings()).singleElement().asString().contains("only numbers the rows");
  }

  @Test
  void zerosAreIgnoredOnlyWhereOneMatchIsPossible() throws IOException {
    write("list", "site,lon,lat\n01,8,50\n001,9,50\n02,8,51\n03,8,52\n");
    assertThat(refusal(LINE)).contains("lacks site '1'");
    writeShuffled(",code", "%03d");
    write("at.csv", "site\n2\n");
    assertThat(Targets.read(folder.resolve("at.csv"), read(LINE)).known(0)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        Made-up list of stations, with blanks

        ID  STATION NAME       ST  CALL   LAT    LON   ELEV
        1   BAD ULMEN AM SEE   NL         50.50  8.25  10
        2   OAK 2                  KOAK   51.25  8.50
        3   ESCH, NORTH        NL  KESC   49.75  9.75  30
        """,
        """
           Site  Dist  Site name            Lat        Lon
        ------- ----- ---------------- -------- ----------
              1    01 OAK HILL          50.5000     8.2500
              2 ..    ELM               51.2500     8.5000
              3    02 NO 3 BORE         49.7500     9.7500

        3 stations
        """,
        """
        Stations_id von_datum Stationshoehe geoBreite geoLaenge Stationsname Bundesland Abgabe
        ----------- --------- ------------- --------- --------- ------------ ---------- ------
        1 19370101      478     50.5000    8.2500 Bad Ulmen, am See    Nord Land     Frei
        2 18910101       44     51.2500    8.5000 Berlin 2             Berlin        Frei
        3 19510101     2964     49.7500    9.7500 Esch                 Bayern        Frei
        """,
        "\"site\" \"lon\" \"lat\"\n\"4\" 1 8.25 50.5\n\"5\" 2 8.5 51.25\n\"6\" 3 9.75 49.75\n",
        "site,lon_deg,lon_min,lon_dir,lat_deg,lat_min\n1,8,15,E,50,30\n2,8,30,E,51,15\n3,9,45,E,49,45\n"
      })
  void formsOfLists(String text) throws IOException {
    write("list", text);
    assertDays(read(LINE), NUMBERS);
  }

  @Test
  void aLastColumnWithNoNameIsNotTakenForRowNames() throws IOException {
    write("list", "site,lon,lat\n" + each(3, s -> (s + 1) + "," + LON[s] + "," + LAT[s] + ",12\n"));
    assertThat(refusal(LINE)).contains("row 2 has 4 cells");
  }

  @Test
  void aBlankCellOfAlignedDataIsAGapInItsOwnColumn() throws IOException {
    String text =
        "site  date         pm    temp\n"
            + rows(
                TIMES,
                (t, s) ->
                    "%s     %s   %4s  %4s"
                        .formatted(SITES.get(s), day(t), t == 2 ? "" : value(t, s), 1.5 + t));
    Dataset data = read(text, "");
    assertThat(data.panel().response(2, 1)).isNaN();
    assertThat(data.panel().response(3, 1)).isEqualTo(value(3, 1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1°05' | 1.0833333333
          9°15'36"W | -9.26
          9º 15′ 36″ W | -9.26
          W 9 15.6 | -9.26
          -0:15:36 | -0.26
          9d15m36sE | 9.26
          009-15-36W | -9.26
          091536W | -9.26
          00915W | -9.25
          9,25 W | -9.25
          9.25° | 9.25
          """)
  void angles(String text, double degrees) throws IOException {
    write("list", "site\tlon\tlat\n1\t" + text + "\t50\n2\t3\t51\n3\t4\t52\n");
    assertThat(read(LINE).panel().sites().x(0)).isCloseTo(degrees, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"9°75'W", "9.5°15'", "9°15'N", "-9°15'W", "9°15'O", "9 25", "9-2"})
  void anglesThatAreWrongOrAmbiguous(String text) throws IOException {
    write("list", "site;lon;lat\n1;" + text + ";50\n2;3.5;51\n3;4;52\n");
    assertThat(refusal(LINE)).contains("row 2, column 'lon'", "not a longitude");
  }
}
