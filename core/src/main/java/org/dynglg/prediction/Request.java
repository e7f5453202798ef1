package org.dynglg.prediction;

import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;

/** The cells to predict, and what is known there. Times count from 0 at the first fitted one. */
public interface Request {
  /** The places. One that has the name of a training site is that site. */
  Sites sites();

  /** The times wanted at a site, in increasing order. */
  int[] times(int site);

  /** A covariate in the user's units, at any time; NaN if it is not given. */
  double covariate(String name, int time, int site);

  /** The name of a wanted time, for messages. */
  String label(int time);

  /**
   * The cells of a panel that starts at {@code firstTime}.
   *
   * @param wanted takes a time and a site of the panel
   */
  static Request of(Panel panel, int firstTime, BiPredicate<Integer, Integer> wanted) {
    var names = panel.covariateNames();
    return new Request() {
      @Override
      public Sites sites() {
        return panel.sites();
      }

      @Override
      public int[] times(int site) {
        return IntStream.range(0, panel.times())
            .filter(t -> wanted.test(t, site))
            .map(t -> firstTime + t)
            .toArray();
      }

      @Override
      public double covariate(String name, int time, int site) {
        int t = time - firstTime;
        return t >= 0 && t < panel.times() && names.contains(name)
            ? panel.covariate(name, t, site)
            : Double.NaN;
      }

      @Override
      public String label(int time) {
        return panel.timeLabels().get(time - firstTime);
      }
    };
  }
}
