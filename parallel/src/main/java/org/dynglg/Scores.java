package org.dynglg;

import java.util.List;
import org.dynglg.model.Score;
import org.dynglg.score.ScoreSheet;

/** How well a fit predicted responses that it had not seen. Immutable. */
public final class Scores {
  private final ScoreSheet sheet;

  Scores(ScoreSheet sheet) {
    this.sheet = sheet;
  }

  /** A score; NaN if there is none, as for the variogram score of a single site. */
  public double get(Score score) {
    return sheet.value(score);
  }

  /** The number of responses scored. */
  public int cells() {
    return sheet.cells().size();
  }

  /** What to know about how they were scored. */
  public List<String> notices() {
    return sheet.notices();
  }
}
