package org.dynglg.sampler.collapsed.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.Point;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;

class TrajectoryTest {
  private static final int BATCHES = 50;
  private static final int LENGTH = 8000;

  /** The sd of w below zero, under each of two equally likely laws. Above zero it is 1. */
  private static final double[] NARROW = {0.2, 0.4};

  private static boolean evaluate(int law, Point at) {
    double precision = at.w[0] < 0 ? Math.pow(NARROW[law], -2) : 1;
    at.gradient[0] = -precision * at.w[0];
    at.logDensity = at.gradient[0] * at.w[0] / 2 - Math.log(1 + NARROW[law]);
    return true;
  }

  /**
   * Two steps are unstable below zero, and each trajectory changes the law. Three means are each
   * held to 4.5 standard errors, which is a false-alarm rate of about 0.01% in all.
   */
  @Test
  void secondTriesKeepALawWithAStiffSide() {
    Coordinates coordinates = new Coordinates(RandomProblems.problem(1, 3, 3));
    Trajectory trajectory = new Trajectory(coordinates, 0, 1);
    Point[] points = {new Point(coordinates), new Point(coordinates)};
    SplittableRandom random = new SplittableRandom(1);
    double[][] means = new double[3][BATCHES];
    int law = 0;
    int rescued = 0;
    evaluate(law, points[law]);
    for (int i = 0; i < BATCHES * LENGTH; i++) {
      int from = law;
      trajectory.prepare(0, 1, random);
      MoveReport report =
          trajectory.run(
              points[from],
              points[1 - from],
              0,
              (changed, at) -> evaluate(changed ? 1 - from : from, at),
              random);
      law = report.accepted() ? 1 - from : from;
      rescued += report.accepted() && report.gradients() > 2 ? 1 : 0;
      double w = points[law].w[0];
      means[0][i / LENGTH] += (double) law / LENGTH;
      means[1][i / LENGTH] += (w < 0 ? 1.0 : 0) / LENGTH;
      means[2][i / LENGTH] += w * w / LENGTH;
    }

    assertThat(rescued).isGreaterThan(BATCHES * LENGTH / 20);
    double[] expected = {0.5, 0, 0};
    for (double sd : NARROW) {
      expected[1] += sd / (1 + sd) / 2;
      expected[2] += (1 + sd * sd * sd) / (1 + sd) / 2;
    }
    for (int j = 0; j < means.length; j++) {
      double error = Math.sqrt(StatUtils.variance(means[j]) / BATCHES);
      assertThat(StatUtils.mean(means[j])).isCloseTo(expected[j], within(4.5 * error));
    }
  }
}
