# A made-up network of 8 sites and 12 days, in shuffled rows.
network <- function() {
  set.seed(1)
  sites <- data.frame(
    site = paste0("s", 1:8), lon = runif(8, 8, 12), lat = runif(8, 48, 52),
    altitude = runif(8, 0, 900), area = factor(rep_len(c("town", "hill", "coast"), 8))
  )
  data <- merge(sites, data.frame(date = as.Date("2020-03-20") + 0:11))
  data$temp <- rnorm(96, 15, 3)
  data$ozone <- 20 + 2 * data$temp + 10 * (data$area == "hill") + rnorm(96)
  data <- data[sample(96), ]
  rownames(data) <- NULL
  data
}

short_run <- list(draws = 32, warmup = 30, chains = 2, quiet = TRUE)

# Runs this short cannot converge.
without_verdicts <- function(value) {
  suppressWarnings(value, classes = c("dynglg_convergence_warning", "dynglg_fit_warning"))
}

short_fit <- function(formula, data, ..., seed = 1) {
  without_verdicts(do.call(dynglg, c(list(formula, data, ..., seed = seed), short_run)))
}

# Every prediction from a short run warns that it has not converged.
predicted <- function(...) {
  withCallingHandlers(predict(..., quiet = TRUE), dynglg_warning = function(w) {
    if (grepl("not converged|check of fit", conditionMessage(w))) invokeRestart("muffleWarning")
  })
}

# One fit for the tests that only read it. A command takes a second or more to start.
usual_fit <- local({
  fit <- NULL
  function() {
    fit <<- fit %||% short_fit(ozone ~ temp + area, network(), space_variance = ~altitude)
    fit
  }
})

# The command, with nothing of the package's in between.
command <- function(...) {
  words <- c(launcher(), ...)
  processx::run(words[1], words[-1])$stdout
}

draw_bytes <- function(folder) {
  files <- list.files(file.path(folder, "chains"), "draws$", full.names = TRUE)
  stopifnot(length(files) == 2)
  lapply(files, function(file) readBin(file, "raw", file.size(file)))
}

design_of <- function(formula, data = network(), ..., coords = NULL, lonlat = NULL) {
  make_design(list(formula = formula, ...), data, NULL, NULL, coords, lonlat)
}

# Starts R code in a new process, with the package attached.
start_r <- function(code, ...) {
  script <- tempfile(fileext = ".R")
  writeLines(c("library(dynglg)", deparse(code)), script)
  libraries <- paste(.libPaths(), collapse = .Platform$path.sep)
  processx::process$new(
    file.path(R.home("bin"), "Rscript"), script,
    env = c("current", R_LIBS = libraries, R_TESTS = "", ...),
    stdout = "|", stderr = "2>&1"
  )
}

finish_r <- function(child) {
  said <- child$read_all_output()
  child$wait()
  testthat::expect_equal(child$get_exit_status(), 0, info = said)
  said
}

with_variables <- function(values, code) {
  old <- Sys.getenv(names(values), NA, names = TRUE)
  on.exit({
    Sys.unsetenv(names(values))
    if (!all(is.na(old))) do.call(Sys.setenv, as.list(old[!is.na(old)]))
  })
  do.call(Sys.setenv, as.list(values))
  code
}

# A fit's own cells come back as observed, so they show that each time was taken for the right one.
expect_round_trip <- function(times, following) {
  data <- network()
  data$date <- times[match(data$date, sort(unique(data$date)))]
  fit <- short_fit(ozone ~ 1, data, model = "G")
  own <- predicted(fit, data[1:30, c("site", "date")], draws = 2)
  testthat::expect_identical(own$date, data$date[1:30])
  testthat::expect_equal(own$mean, data$ozone[1:30])
  testthat::expect_identical(unique(predicted(fit, horizon = 1, draws = 2)$date), following)
}
