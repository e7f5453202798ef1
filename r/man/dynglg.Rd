\name{dynglg}
\alias{dynglg}
\alias{dynglg-package}
\title{Fit a Dynamic Gaussian-Log-Gaussian Model}
\description{
Fits the space-time model of Fonseca, Lobo and Schmidt to a monitoring network. The chains run in
parallel until they have converged. The work is done by the \command{dynglg} command, which comes
with the package and needs Java 17 or later.
}
\usage{
dynglg(formula, data, site = NULL, time = NULL, coords = NULL, ...,
       space_variance = NULL, time_variance = NULL, lonlat = NULL,
       seed = NULL, out = NULL, quiet = FALSE)
}
\arguments{
\item{formula}{The response and the mean's covariates, as for \code{\link{lm}}. There is always an
  intercept. A dot stands for all columns but the site, time, coordinates and response.}
\item{data}{A data frame, tibble or \pkg{sf} table of points, with a row for each site and time, in
  any order. An absent row or an \code{NA} response is a gap.}
\item{site}{The column that names the site. By default \code{site} or \code{station}.}
\item{time}{The column of times: \code{Date}, \code{POSIXct}, whole numbers, or text such as
  \code{"2005-01-31"}. By default \code{date}, \code{time} or \code{datetime}.}
\item{coords}{The two columns of coordinates, as names or as \code{~ lon + lat}. By default the
  points of an \pkg{sf} table, or a usual pair such as \code{lon} and \code{lat}.}
\item{\dots}{The command's options, with \code{_} for \code{-}. The common ones are below, and
  \code{\link{dynglg_options}} lists all.}
\item{space_variance, time_variance}{One-sided formulas for the variance over space and over time.}
\item{lonlat}{Whether the coordinates are degrees. By default they are if their names contain
  \code{lon} and \code{lat}, or if an \pkg{sf} table's system says so.}
\item{seed}{The sampler's seed. By default it is drawn from R's generator, so that
  \code{\link{set.seed}} repeats a fit. To repeat it on another machine give \code{chains} too.}
\item{out}{The run folder. By default a temporary one. Give one for a long fit, so that it can be
  resumed after R has ended.}
\item{quiet}{Whether to leave out the progress and the notes, which are messages.}
}
\section{Common options}{
\describe{
\item{\code{site_levels = TRUE}}{A level for each site, kriged to new sites.}
\item{\code{memory = TRUE}}{Residuals that persist in time. Use both of these to forecast. Without
  them the model is the paper's.}
\item{\code{neighbours = 15}}{Conditions each site on so many nearest neighbours, which makes
  thousands of sites quick. \code{"exact"} does not. By default only large networks are approximated,
  and a note says so.}
\item{\code{season = 7}}{A cycle in the mean, with its period in time steps.}
\item{\code{transform = "sqrt"}}{Or \code{"log"}: the scale of the model. Predictions are then on
  the original scale, whereas with \code{log(y) ~ x} they are of \code{log(y)}.}
\item{\code{model = "G"}}{The variant. By default the richest that the formulas allow.}
\item{\code{holdout = c("A", "B")}}{Sites to leave out and score.}
\item{\code{drop_incomplete = TRUE}}{Makes a gap of a row that lacks a covariate of the mean. Such a
  row is otherwise an error.}
\item{\code{prior = c(nu1 = "gamma(2,4)")}}{Overrides priors.}
\item{\code{target_ess = 1000}}{The effective sample size that every variable must reach.
  \code{draws} gives a fixed length for each chain instead.}
}
}
\section{Warnings and errors}{
A run that has not converged gives a warning of class \code{dynglg_convergence_warning}, and each
failed check of fit one of class \code{dynglg_fit_warning}. Both are also of class
\code{dynglg_warning}, as are doubts about the data. Errors are of class \code{dynglg_error}, and
those about the input also of class \code{dynglg_input_error}.

An interrupt stops Java, and leaves a run for \code{\link{dynglg_resume}}.
}
\value{
An object of class \code{dynglg}, for the \link[=summary.dynglg]{usual methods},
\code{\link[=predict.dynglg]{predict}} and \code{\link{dynglg_report}}. It is a list that includes
\item{path}{The run folder.}
\item{run}{The settings and the outcome, from \file{run.json}, such as \code{converged},
  \code{seed} and \code{fit_checks}.}
\item{variables}{The posterior summary of every variable.}
\item{scores, holdout}{If anything was held out, its scores and its predictions.}

The object carries a copy of the run, so \code{\link{saveRDS}} keeps all of it. Only a run of over
256 MB in a folder of your own stays in that folder alone.
}
\references{
Fonseca, Lobo and Schmidt, \emph{Dynamical non-Gaussian modelling of spatial processes}.
}
\seealso{\code{\link{dynglg_compare}}, and \code{vignette("dynglg")}.}
\examples{
pm10 <- subset(pm10_germany(), date <= "2005-01-31" & lat < 50)
set.seed(1)
# So few sites say little about a nugget.
fit <- dynglg(pm10 ~ altitude, pm10, site = "site", time = "date", coords = c("lon", "lat"),
              site_levels = TRUE, memory = TRUE, transform = "sqrt", no_nugget = TRUE,
              target_ess = 400)
fit
head(predict(fit, horizon = 3))
}
