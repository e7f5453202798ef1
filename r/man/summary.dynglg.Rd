\name{summary.dynglg}
\alias{summary.dynglg}
\alias{print.dynglg}
\alias{print.summary.dynglg}
\alias{coef.dynglg}
\alias{fitted.dynglg}
\alias{residuals.dynglg}
\alias{plot.dynglg}
\title{Look at a Fit}
\description{Summaries, coefficients, fitted values, residuals and plots.}
\usage{
\method{print}{dynglg}(x, digits = 3, ...)
\method{summary}{dynglg}(object, ...)
\method{coef}{dynglg}(object, part = c("mean", "time_variance", "space_variance", "levels"), ...)
\method{fitted}{dynglg}(object, cells = FALSE, ...)
\method{residuals}{dynglg}(object, type = c("response", "transformed"), ...)
\method{plot}{dynglg}(x, type = c("estimates", "trace"), variables = NULL, ...)
}
\arguments{
\item{x, object}{A fit from \code{\link{dynglg}}.}
\item{digits}{The significant digits to print.}
\item{part}{Whose coefficients: \code{theta}, \code{eta}, \code{beta} or \code{level}.}
\item{cells}{Whether to give a data frame of the observed cells, with their sites, times, fitted
  values and residuals, in place of a vector.}
\item{type}{For \code{residuals}, the response's scale or that of \code{transform}. For \code{plot},
  posterior medians with 95\% intervals, or the chains.}
\item{variables}{The variables to trace, such as \code{c("phi", "theta[1,2]")}. By default all that
  are not arrays.}
\item{\dots}{Not used.}
}
\value{
\code{summary} gives a list that includes \code{parameters}, the mean's \code{coefficients} at the
last time, all \code{variables}, \code{converged} and \code{fit_checks}.

\code{coef} gives posterior means, on the scale of any \code{transform}. The coefficients of the
mean and of the variance over time change with time, so they are a matrix with a row for each time.
Unlike that of \code{lm}, the intercept holds at the covariates' means, not at zero.
The others are a named vector. \code{eta} and \code{beta} are effects on the logarithm of a factor
that divides the variance, so a positive one means less variance.

\code{fitted} gives the posterior mean of the model's mean, taken back through any \code{transform}.
That includes seasons and site levels, but not the spatial process or its memory, which are in the
\code{residuals}. Both have a value for each row of the data, with \code{NA} where the fit saw no
response. For a run that R did not make, they are named by site and time.
}
\seealso{\code{\link{dynglg_report}} has more plots, and \code{\link{as_draws.dynglg}} the draws.}
\examples{
pm10 <- subset(pm10_germany(), date <= "2005-01-20" & lat < 50)
# Too short a run to trust, as its warning says. Leave out draws for a real one.
fit <- dynglg(pm10 ~ altitude, pm10, site_levels = TRUE, memory = TRUE, transform = "sqrt",
              chains = 2, draws = 50, seed = 1, quiet = TRUE)
summary(fit)
head(coef(fit))
plot(fit)
head(fitted(fit, cells = TRUE))
}
