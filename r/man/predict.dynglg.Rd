\name{predict.dynglg}
\alias{predict.dynglg}
\title{Predict at New Sites and Future Times}
\description{
Gives the posterior predictive law of a new observation, on the response's original scale. With
no \code{newdata}, \code{horizon} or \code{grid}, it fills the gaps in the data.
}
\usage{
\method{predict}{dynglg}(object, newdata = NULL, ..., out = NULL, quiet = FALSE)
}
\arguments{
\item{object}{A fit from \code{\link{dynglg}}.}
\item{newdata}{A data frame or \pkg{sf} points, with columns named as in the data. New sites need
  coordinates and covariates, and sites of the data only their names. Without a time column each
  site is predicted at all fitted times, or at those of \code{horizon}. With only times and
  covariates, it applies to all sites of the data.}
\item{\dots}{The command's options, with \code{_} for \code{-}. The common ones are below, and
  \code{\link{dynglg_options}("predict")} lists all.}
\item{out}{A file to write in place of returning a data frame: a GeoTIFF (\file{.tif}), GeoJSON
  (\file{.geojson}) or CSV. \code{gis} names one to write as well as returning it.}
\item{quiet}{Whether to leave out the progress and the notes.}
}
\section{Common options}{
\describe{
\item{\code{horizon = 7}}{Forecasts this many times after the last fitted one. A covariate that
  changes over time, even one made from the date, needs its future rows in \code{newdata}.}
\item{\code{time}, \code{from}, \code{to}}{Choose the times.}
\item{\code{grid = 10000}}{About this many points over the network. Its covariates can be the
  coordinates as they are; for \code{poly(lat, 2)} and the like, give a grid as \code{newdata}.}
\item{\code{threshold = 50}}{Adds the probability of a value above this.}
\item{\code{quantiles = c(0.05, 0.95)}}{Chooses the quantiles.}
\item{\code{map = "map.png"}}{Also draws a map.}
\item{\code{boundary = region}}{Clips a grid to \pkg{sf} polygons, or to a GeoJSON file.}
\item{\code{raster = c(altitude = "dem.tif")}}{Takes a covariate from a GeoTIFF. It serves a term
  that is just that variable, not \code{log(altitude)}.}
\item{\code{period = "year"}}{Gives each period's mean, with the columns \code{period},
  \code{from} and \code{to} in place of \code{date}. \code{limit} adds the chance that the mean is
  above it, and \code{threshold} the number of times above that.}
}
}
\value{
A data frame with the columns \code{site}, \code{date}, \code{mean}, \code{sd}, \code{q2.5},
\code{q50}, \code{q97.5}, any \code{p_exceed}, and \code{lon} and \code{lat} or \code{x} and
\code{y}. Its times have the class of those given, and its rows are in the order of
\code{newdata}. It is \pkg{sf} points if \code{newdata} is.

A cell that the fit saw is known: it has its observed value, and an \code{sd} of 0. For the model's
mean there, see \code{\link[=fitted.dynglg]{fitted}}.
}
\examples{
pm10 <- subset(pm10_germany(), date <= "2005-01-20" & lat < 50)
# Too short a run to trust, as its warning says. Leave out draws for a real one.
fit <- dynglg(pm10 ~ altitude, pm10, site_levels = TRUE, memory = TRUE, transform = "sqrt",
              chains = 2, draws = 50, seed = 1, quiet = TRUE)
head(predict(fit, horizon = 2, threshold = 50))

towns <- data.frame(site = c("Ulm", "Trier"), lon = c(9.99, 6.64), lat = c(48.40, 49.76),
                    altitude = c(480, 140), date = as.Date("2005-01-15"))
predict(fit, towns)
}
