# Writes pm10_germany_2005.csv.gz from the data set DE_RB_2005 of the R package gstat.
#   apt-get install r-cran-gstat r-cran-sf
#   Rscript examples/export-pm10.R examples/pm10_germany_2005.csv.gz
arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) != 1) stop("Give the name of the file to write.")
suppressMessages(library(spacetime))
data(DE_RB_2005, package = "gstat")

stations <- DE_RB_2005@sp
utm32 <- sf::st_as_sf(as.data.frame(stations@coords), coords = 1:2, crs = 32632)
degrees <- round(sf::st_coordinates(sf::st_transform(utm32, 4326)), 5)
station <- DE_RB_2005@index[, 1]
day <- DE_RB_2005@index[, 2]
rows <- data.frame(
  site = as.character(stations$station_european_code)[station],
  date = format(zoo::index(DE_RB_2005@time), "%Y-%m-%d", tz = "GMT")[day],
  lon = degrees[station, 1],
  lat = degrees[station, 2],
  altitude = stations$station_altitude[station],
  pm10 = DE_RB_2005@data$PM10
)
rows <- rows[order(rows$site, rows$date, method = "radix"), ]
write.csv(rows, gzfile(arguments, compression = 9), row.names = FALSE, quote = FALSE)
