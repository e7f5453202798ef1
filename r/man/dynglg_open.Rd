\name{dynglg_open}
\alias{dynglg_open}
\alias{dynglg_resume}
\alias{dynglg_report}
\title{Open, Resume or Report a Run}
\description{
\code{dynglg_open} reads a finished run folder, made by R, the command or a cluster.
\code{dynglg_resume} continues an interrupted run, or adds draws to a finished one, in its folder.
\code{dynglg_report} opens the HTML report.
}
\usage{
dynglg_open(path)
dynglg_resume(fit, ..., quiet = FALSE)
dynglg_report(x, file = NULL, browse = interactive())
}
\arguments{
\item{path}{A run folder.}
\item{fit}{A fit, or the path of a run folder.}
\item{\dots}{Options of the command's \code{resume}, such as \code{target_ess} or \code{draws}.}
\item{quiet}{Whether to leave out the progress and the notes.}
\item{x}{A fit or a comparison.}
\item{file}{Where to write the report, which is one page that needs no network. By default a
  temporary file.}
\item{browse}{Whether to open it in the browser.}
}
\details{
A folder made by R keeps its formulas in \file{r-design.rds}. A formula is R code, so open such a
folder only if you would run its author's script.

For a folder made by the command, \code{newdata} has the columns of the file that was fitted.
}
\value{A fit, as from \code{\link{dynglg}}. \code{dynglg_report} gives the page's path, invisibly.}
\examples{
pm10 <- subset(pm10_germany(), date <= "2005-01-20" & lat < 50)
# Too short a run to trust, as its warning says. Leave out draws for a real one.
fit <- dynglg(pm10 ~ altitude, pm10, site_levels = TRUE, memory = TRUE, transform = "sqrt",
              chains = 2, draws = 50, seed = 1, quiet = TRUE)
longer <- dynglg_resume(fit, draws = 100)
again <- dynglg_open(longer$path)
dynglg_report(again)
}
