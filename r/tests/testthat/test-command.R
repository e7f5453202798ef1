test_that("neighbours reach the command, and the fit names them", {
  fit <- short_fit(
    pm10 ~ 1, pm10_germany(),
    to = as.Date("2005-01-06"), memory = TRUE, neighbours = 4
  )
  expect_output(print(fit), "Approximated with 4 nearest neighbours")
  expect_true(all(is.finite(predicted(fit, horizon = 1)$mean)))
  expect_error(
    short_fit(pm10 ~ 1, pm10_germany(), neighbours = "all"), "`neighbours` takes a whole number"
  )
})

test_that("R and the command give the same draws and predictions", {
  file <- system.file("extdata", "pm10_germany_2005.csv.gz", package = "dynglg")
  folder <- tempfile()
  command(
    "fit", file, "--response", "pm10", "--mean", "lat,altitude", "--space-variance", "altitude",
    "--transform", "sqrt", "--to", "2005-01-10", "--prior", "nu1=gamma(2,4)",
    "--site-levels", "--memory", "--season", "7",
    "--draws", "32", "--warmup", "30", "--chains", "2", "--seed", "7", "--out", folder
  )
  fit <- short_fit(
    pm10 ~ lat + altitude, pm10_germany(),
    space_variance = ~altitude, transform = "sqrt", to = as.Date("2005-01-10"),
    prior = c(nu1 = "gamma(2,4)"), site_levels = TRUE, memory = TRUE, season = 7, seed = 7
  )
  expect_identical(draw_bytes(fit$path), draw_bytes(folder))

  table <- tempfile(fileext = ".csv")
  command("predict", folder, "--horizon", "2", "--threshold", "20", "--out", table)
  expected <- read.csv(table, colClasses = c(date = "Date"))
  expect_equal(predicted(fit, horizon = 2, threshold = 20), expected, tolerance = 0)

  expect_output(print(fit), "Full with site levels, memory, seasons")
  expect_true(all(names(coef(fit, "levels")) %in% pm10_germany()$site))

  elsewhere <- without_verdicts(dynglg_open(folder))
  expect_identical(coef(elsewhere), coef(fit))
  new <- data.frame(lon = 10:9, lat = 50, altitude = 300, date = as.Date("2005-01-05"))
  expect_identical(predicted(elsewhere, new), predicted(fit, new))
  expect_output(print(elsewhere), "pm10 ~ 1 + lat + altitude", fixed = TRUE)
})

test_that("the package has the command's version", {
  expect_equal(trimws(command("--version")), paste("dynglg", packageVersion("dynglg")))
})

test_that("set.seed repeats a fit, and a given seed leaves R's stream alone", {
  data <- network()
  fits <- lapply(c(5, 5, 6), function(seed) {
    set.seed(seed)
    short_fit(ozone ~ 1, data, model = "G", seed = NULL)
  })
  expect_identical(draw_bytes(fits[[1]]$path), draw_bytes(fits[[2]]$path))
  expect_false(identical(draw_bytes(fits[[1]]$path), draw_bytes(fits[[3]]$path)))

  before <- .Random.seed
  run_command("--version")
  expect_identical(.Random.seed, before)
})

test_that("progress is a message, and a failed verdict is a warning that says what to call", {
  said <- capture_messages(expect_warning(
    suppressWarnings(classes = "dynglg_fit_warning", {
      dynglg(ozone ~ 1, network(), model = "G", max_draws = 32, warmup = 30, chains = 2, seed = 1)
    }),
    "Not converged.*dynglg_resume\\(fit, \\w+ = \\d+\\)",
    class = "dynglg_convergence_warning"
  ))
  expect_match(said, "^Sampling", all = FALSE)
  expect_no_match(said, "data.csv|Wrote")
})

test_that("the command's errors name R's rows and arguments", {
  data <- network()
  data$temp[7] <- NA
  expect_error(
    short_fit(ozone ~ temp, data),
    "`data`, row 7, column 'temp'.*`drop_incomplete = TRUE`",
    class = "dynglg_input_error"
  )
})

test_that("a missing or old Java gets a plain message, from either launcher", {
  skip_on_os("windows")
  home <- tempfile()
  dir.create(file.path(home, "bin"), recursive = TRUE)
  with_variables(c(JAVA_HOME = home), {
    expect_error(short_fit(ozone ~ 1, network()), "has no bin/java. Install Java 17")
    expect_error(java_launcher(), "not found.*Install Java 17")

    java <- file.path(home, "bin", "java")
    writeLines(c("#!/bin/sh", "echo 'openjdk full version \"1.8.0_392-b08\"' >&2"), java)
    Sys.chmod(java, "755")
    writeLines('JAVA_VERSION="1.8.0_392"', file.path(home, "release"))
    expect_error(short_fit(ozone ~ 1, network()), "is Java 1.8.0_392, which is too old")
    expect_error(java_launcher(), "is Java 1.8.0_392-b08, which is too old")
  })
})

test_that("the launcher for Windows passes the JVM's flags, and then the user's", {
  words <- with_variables(c(DYNGLG_OPTS = "-XX:+PrintCommandLineFlags -Xmx64m"), java_launcher())
  said <- processx::run(words[1], c(words[-1], "--version"))$stdout
  expect_match(said, "MaxRAMPercentage=75")
  expect_match(said, "MaxHeapSize=67108864")
  expect_match(said, "dynglg \\d")
})

test_that("a Java that cannot start is quoted", {
  with_variables(c(DYNGLG_OPTS = "-XX:NoSuchFlag"), {
    expect_error(run_command("--version", quiet = TRUE), "status 1.*NoSuchFlag")
  })
})
