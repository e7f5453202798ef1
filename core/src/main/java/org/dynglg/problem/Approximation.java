package org.dynglg.problem;

import org.dynglg.data.Sites;
import org.dynglg.neighbour.Neighbourhood;
import org.dynglg.neighbour.Regions;

/**
 * What a problem with {@code --neighbours M} puts in the place of dense matrices over its sites.
 * Like the rest of the model, none of it may change once a stored run has used it.
 *
 * @param neighbours M, as it was asked for
 * @param likelihood the M neighbours of V_t
 * @param priors the nearer half of those, for the priors of u and μ. Their correlation is
 *     exponential and has little or no nugget, so near sites screen off far ones much better.
 * @param regions what the regional memory averages over
 */
public record Approximation(
    int neighbours, Neighbourhood likelihood, Neighbourhood priors, Regions regions) {
  static Approximation of(Sites sites, int neighbours) {
    Neighbourhood all = Neighbourhood.of(sites, neighbours);
    return new Approximation(neighbours, all, all.nearest((neighbours + 1) / 2), Regions.of(all));
  }
}
