package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.dynglg.io.dataset.ReadOptions;
import org.dynglg.problem.Limits;
import org.junit.jupiter.api.Test;

/** Data past a limit are refused for it as they are read, so a fault further on is never met. */
class EarlyLimitsTest extends Downloads {
  private static final int MANY = Limits.SITES + 100;
  private static final String FAULT = "\"an unclosed quote,1,1,1,1\n" + "s1,9,1,1,1\n".repeat(3);

  private static String network(int sites, int times, Cell response) {
    return "site,time,x,y,pm\n"
        + each(
            times,
            t ->
                each(
                    sites,
                    s ->
                        "s"
                            + s
                            + ","
                            + t
                            + ","
                            + s
                            + ","
                            + s % 7
                            + ","
                            + response.text(t, s)
                            + "\n"));
  }

  @Test
  void tooManySites() throws IOException {
    write("long.csv", network(MANY, 2, (t, s) -> "" + value(t, s)) + FAULT);
    assertThat(refusal("long.csv")).contains("long.csv has more than 20000 sites with a response");
    write("sites.csv", network(MANY, 1, (t, s) -> ""));
    write(
        "wide.csv",
        "time"
            + each(MANY, s -> ",s" + s)
            + "\n"
            + each(30, t -> t + ",1".repeat(MANY) + "\n")
            + "30,oops\n");
    assertThat(refusal("wide.csv --sites sites.csv")).contains("more than 20000 sites");
  }

  @Test
  void sitesThatNoFitSeesDoNotCount() throws IOException {
    write("data.csv", network(MANY, 2, (t, s) -> s < 200 ? "-999" : "" + value(t, s)));
    assertThat(read("data.csv --missing -999").panel().sites().size()).isEqualTo(MANY);
    assertThat(read("data.csv --holdout " + each(200, s -> "s" + s + ",")).holdout()).hasSize(200);
    ReadOptions options = new ReadOptions();
    options.response = "pm";
    assertThat(options.inFolds(5).read(folder.resolve("data.csv")).panel().sites().size())
        .isEqualTo(MANY);
  }

  @Test
  void tooManyTimes() throws IOException {
    write("data.csv", network(1, Limits.TIMES + 100, (t, s) -> "1") + FAULT);
    assertThat(refusal("data.csv")).contains("more than 200000 times", "--from");
  }

  @Test
  void tooManyCells() throws IOException {
    write(
        "data.csv",
        network(2000, 1, (t, s) -> "1") + each(26_000, t -> "s0," + (t + 1) + ",0,0,2\n") + FAULT);
    assertThat(refusal("data.csv")).contains("more than 50000000 cells");
  }
}
