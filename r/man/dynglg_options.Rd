\name{dynglg_options}
\alias{dynglg_options}
\title{List the Further Arguments}
\description{
Lists the command's options, which the package's functions take in their \code{\dots}.
}
\usage{
dynglg_options(command = c("fit", "predict", "compare", "resume", "export"))
}
\arguments{
\item{command}{\code{"fit"} for \code{\link{dynglg}}, \code{"export"} for the
  \link[=as_draws.dynglg]{draws}, or the function of that name.}
}
\details{
An argument has the option's name with \code{_} for \code{-}, and its value is passed by one rule.
\tabular{ll}{
\strong{In R} \tab \strong{For the command} \cr
\code{no_nugget = TRUE} \tab \code{--no-nugget}; \code{FALSE} and \code{NULL} leave an option out \cr
\code{holdout = c("A", "B")} \tab \code{--holdout A,B} \cr
\code{prior = c(nu1 = "gamma(2,4)")} \tab \code{--prior nu1=gamma(2,4)}, once for each element \cr
\code{transition = diag(2)} \tab \code{--transition 1,0;0,1} \cr
\code{from = as.Date("2005-02-01")} \tab \code{--from 2005-02-01} \cr
a data frame, or \pkg{sf} shapes \tab a temporary CSV or GeoJSON file
}
The command sees only the columns that the formulas use, so choose and join rows in R.
}
\value{A data frame of each argument's \code{name} and \code{meaning}, invisibly.}
\examples{
dynglg_options("predict")
}
