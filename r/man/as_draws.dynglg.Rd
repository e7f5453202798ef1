\name{as_draws.dynglg}
\alias{as_draws.dynglg}
\alias{as_draws_array.dynglg}
\alias{as_draws_df.dynglg}
\alias{as.mcmc.list.dynglg}
\title{The Draws, for posterior and coda}
\description{
Gives the draws after warm-up, exactly as they were drawn. The \code{label} column of
\code{fit$variables} names the site, time or covariate behind each index.
}
\usage{
\method{as_draws}{dynglg}(x, ...)
\method{as_draws_array}{dynglg}(x, ...)
\method{as_draws_df}{dynglg}(x, ...)
\method{as.mcmc.list}{dynglg}(x, ...)
}
\arguments{
\item{x}{A fit from \code{\link{dynglg}}.}
\item{\dots}{Options of the command's \code{export}. \code{variables} chooses scalars, arrays,
  elements or slices, as in \code{c("phi", "level", "theta[,2]")}, which is much quicker than taking
  all. \code{thin} keeps one draw in so many.}
}
\value{A \code{draws_array}, a \code{draws_df} or an \code{mcmc.list}.}
\examples{
pm10 <- subset(pm10_germany(), date <= "2005-01-20" & lat < 50)
# Too short a run to trust, as its warning says. Leave out draws for a real one.
fit <- dynglg(pm10 ~ altitude, pm10, site_levels = TRUE, memory = TRUE, transform = "sqrt",
              chains = 2, draws = 50, seed = 1, quiet = TRUE)
if (requireNamespace("posterior")) summary(posterior::as_draws(fit, variables = c("phi", "rho")))
if (requireNamespace("coda")) coda::effectiveSize(coda::as.mcmc.list(fit, variables = "phi"))
}
