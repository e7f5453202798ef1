package org.dynglg.io.dataset;

import java.util.List;
import org.dynglg.model.Transform;

/** The part that each column of a panel plays, and what the fit is not to see. */
record Roles(
    String response,
    Transform transform,
    List<String> mean,
    List<String> spaceVariance,
    List<String> timeVariance,
    List<String> holdout,
    int holdoutLast) {

  Roles withHoldout(List<String> sites, int last) {
    return new Roles(
        response, transform, mean, spaceVariance, timeVariance, List.copyOf(sites), last);
  }
}
