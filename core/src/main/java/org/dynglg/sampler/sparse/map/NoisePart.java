package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import org.dynglg.model.Prior;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.Densities;

/** The logarithms of the sites' nuggets, which are independent until they are centred. */
final class NoisePart implements Part {
  private final Layout.Span span;
  private final Prior prior;
  private final double[] centre;
  private final double[] sds;

  NoisePart(Layout layout) {
    span = layout.noise;
    prior = layout.problem.priors().noise();
    centre = new double[span.size()];
    sds = new double[span.size()];
  }

  @Override
  public void fit(Information information, Evaluation point) {
    Arrays.setAll(centre, s -> prior.first() + information.centre.noise[s]);
    Arrays.setAll(sds, s -> 1 / Math.sqrt(information.ofNoise(s) + Math.pow(prior.second(), -2)));
  }

  private double uncentred(Evaluation point, int site) {
    return centre[site] + sds[site] * point.y[span.from() + site];
  }

  @Override
  public void forward(Evaluation point) {
    for (int s = 0; s < sds.length; s++) {
      point.x.noise[s] = uncentred(point, s);
      point.logPosterior += Densities.ofNormal(prior, point.x.noise[s]);
    }
    Coordinates.centre(point.x.noise, 0, sds.length);
  }

  @Override
  public void pullBack(Evaluation point) {
    Coordinates.centre(point.byX.noise, 0, sds.length);
    for (int s = 0; s < sds.length; s++) {
      point.byY[span.from() + s] =
          sds[s] * (point.byX.noise[s] + Densities.gradientOfNormal(prior, uncentred(point, s)));
    }
  }
}
