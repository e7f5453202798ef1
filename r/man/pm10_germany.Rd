\name{pm10_germany}
\alias{pm10_germany}
\title{Daily PM10 in Germany in 2005}
\description{
Daily mean PM10 at 69 rural background stations. A day with no measurement has no row.
}
\usage{
pm10_germany()
}
\value{
A data frame of 23,230 rows: the station's code \code{site}, the \code{date}, \code{lon} and
\code{lat} in WGS 84 degrees, the \code{altitude} in metres, and \code{pm10} in micrograms per cubic
metre.
}
\source{
AirBase, version 6, of the European Environment Agency, by way of the data set \code{DE_RB_2005} in
the package \pkg{gstat} 2.1-0, by Edzer Pebesma and Benedikt Graeler. The data are passed on under
that package's terms, the GNU General Public License, version 2 or later.
}
\examples{
head(pm10_germany())
}
