package org.dynglg.check;

/**
 * What one field of residuals, real or replicated, shows at the observed cells. The <i>regional</i>
 * residual of a time is the mean over its sites, and a <i>local</i> one is a site's departure from
 * that.
 *
 * <p>These are plain residuals, not whitened ones. A model without site levels imitates them by
 * moving its mean away and letting the site factors scale one large residual, and whitening by that
 * model's own covariance would hide just this.
 *
 * @param stretchMeans the mean residual in each stretch of the series
 * @param stretchShare the share of the residuals' sum of squares that those means make up
 * @param siteMeans each site's mean local residual
 * @param siteShare the share of the local residuals' sum of squares that those means make up
 * @param regional the regional residuals' autocorrelation at the lags from 1
 * @param local the same for the local residuals about their sites' means, pooled over the sites
 * @param cycle the regional residuals' clearest cycle
 */
record Patterns(
    double[] stretchMeans,
    double stretchShare,
    double[] siteMeans,
    double siteShare,
    double[] regional,
    double[] local,
    CycleFinder.Cycle cycle) {}
