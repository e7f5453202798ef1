\name{dynglg_compare}
\alias{dynglg_compare}
\alias{print.dynglg_comparison}
\title{Compare Models on Data That They Have Not Seen}
\description{
Fits several models, and scores them and some simple baselines at held-out sites or times.
}
\usage{
dynglg_compare(formula, data, site = NULL, time = NULL, coords = NULL, ...,
               space_variance = NULL, time_variance = NULL, lonlat = NULL,
               seed = NULL, out = NULL, quiet = FALSE)
}
\arguments{
\item{formula, data, site, time, coords, space_variance, time_variance, lonlat, seed, quiet}{As for
  \code{\link{dynglg}}.}
\item{\dots}{The options of \code{\link{dynglg}}, the \code{models} to fit, and what to score them
  on: the sites of \code{holdout}, the final times of \code{holdout_last}, a number of \code{folds}
  of the sites, or forecasts from a number of \code{origins}.
  \code{\link{dynglg_options}("compare")} lists all.}
\item{out}{The folder for the results. By default a temporary one.}
}
\value{
A list that prints as the ranking, and that \code{\link{dynglg_report}} takes. It includes
\item{scores}{A row for each model. Lower is better, except that \code{coverage} should be near
  0.95.}
\item{differences}{Each score's distance from the best, with its standard error.}
\item{horizons}{With \code{origins}, the scores at each horizon.}
\item{baselines}{The scores of the simple methods.}
\item{runs}{The folders of the runs that were kept, for \code{\link{dynglg_open}}.}
}
\examples{
pm10 <- subset(pm10_germany(), date <= "2005-01-31" & lat < 50)
# Too short runs to trust, as the warning says. Leave out draws for real ones.
dynglg_compare(pm10 ~ altitude, pm10, models = c("DynGLG", "DynGLG+levels+memory"),
               origins = 3, transform = "sqrt", chains = 2, draws = 50, seed = 1, quiet = TRUE)
}
