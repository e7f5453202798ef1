# The data of the examples.

pm10_germany <- function() {
  file <- system.file("extdata", "pm10_germany_2005.csv.gz", package = "dynglg", mustWork = TRUE)
  utils::read.csv(file, colClasses = c(date = "Date"))
}
