test_that("print and summary show the model, the estimates and the verdict", {
  fit <- usual_fit()
  expect_output(print(fit), "Full: ozone ~ temp \\+ area.*phi.*areahill.*Not converged")
  expect_output(print(summary(fit)), "ess_bulk")
  expect_equal(summary(fit)$variables, read.csv(file.path(fit$path, "summary.csv")))
})

test_that("coef has each time and term in its place", {
  fit <- usual_fit()
  means <- setNames(fit$variables$mean, fit$variables$variable)
  expect_equal(dim(coef(fit)), c(12, 4))
  expect_equal(coef(fit)["2020-03-30", "areahill"], means[["theta[11,3]"]])
  expect_equal(coef(fit, "time_variance")["2020-03-21", "(Intercept)"], means[["eta[2,1]"]])
  expect_equal(coef(fit, "space_variance"), c(altitude = means[["beta[1]"]]))
  expect_error(coef(fit, "levels"), "no level")
})

test_that("posterior and coda get the draws that the command summarised", {
  skip_if_not_installed("posterior")
  skip_if_not_installed("coda")
  fit <- usual_fit()
  draws <- posterior::as_draws(fit)
  expect_equal(posterior::variables(draws), c(fit$variables$variable, "lp__"))
  # R-hat depends on which chain and half each draw is in.
  rhat <- vapply(fit$variables$variable, function(name) {
    posterior::rhat(posterior::extract_variable_matrix(draws, name))
  }, 0)
  expect_equal(unname(rhat), fit$variables$rhat)

  chains <- coda::as.mcmc.list(fit, variables = c("phi", "theta[2,3]"))
  expect_equal(coda::nchain(chains), 2)
  expect_identical(c(chains[[2]][, "theta[2,3]"]), c(unclass(draws[, 2, "theta[2,3]"])))
})

test_that("predictions are in the order of the new data, and use their covariates", {
  new <- data.frame(
    lon = c(11, 9, 11, 10), lat = 50, date = as.Date("2020-03-25") - c(0, 1, 2, 0),
    temp = c(20, 10, 12, 15), area = c("town", "hill", "town", "coast"), altitude = 100
  )
  result <- predicted(usual_fit(), new, quantiles = c(0.1, 0.9))
  expect_named(result, c("site", "date", "mean", "sd", "q10", "q90", "lon", "lat"))
  expect_equal(result[c("lon", "date")], new[c("lon", "date")])
  # The data's noise has sd 1, and any two of these truths are at least 6 apart.
  expect_lt(max(abs(result$mean - (20 + 2 * new$temp + 10 * (new$area == "hill")))), 3)

  sites <- cbind(site = c("z", "b"), new[1:2, -3])
  expect_equal(predicted(usual_fit(), sites, horizon = 2)$site, c("z", "z", "b", "b"))
})

test_that("a period's ends are dates, and its mean at a fitted site is the data's", {
  data <- network()
  result <- predicted(usual_fit(), data.frame(site = c("s2", "s1")), period = "month", draws = 10)
  expect_equal(result$site, c("s2", "s1"))
  expect_equal(result$from, rep(min(data$date), 2))
  expect_equal(result$mean[1], mean(data$ozone[data$site == "s2"]), tolerance = 1e-5)
})

test_that("a forecast that lacks a covariate says so in R's terms", {
  expect_error(predicted(usual_fit(), horizon = 1), "'temp'.*`newdata`")
})

test_that("plot draws a panel for each series, and leaves the device as it was", {
  panels <- 0
  hooks <- getHook("plot.new")
  setHook("plot.new", function() panels <<- panels + 1)
  pdf(NULL)
  plot(usual_fit())
  expect_equal(panels, 4 + 2)
  plot(usual_fit(), "trace", variables = c("phi", "nu1"))
  expect_equal(panels, 6 + 2)
  expect_equal(par("mfrow"), c(1, 1))
  dev.off()
  setHook("plot.new", hooks, "replace")
})

test_that("the report opens in the browser", {
  opened <- NULL
  old <- options(browser = function(url) opened <<- url)
  dynglg_report(usual_fit(), browse = TRUE)
  options(old)
  expect_equal(readLines(opened), readLines(file.path(usual_fit()$path, "report.html")))
})

test_that("a comparison has the scores, and runs that know their formula", {
  arguments <- list(ozone ~ poly(temp, 2), network(), models = c("G", "Dyn"), holdout = "s1")
  expect_warning(
    comparison <- do.call(dynglg_compare, c(arguments, short_run)),
    "G, Dyn",
    class = "dynglg_convergence_warning"
  )
  expect_equal(comparison$scores$CRPS, read.csv(file.path(comparison$path, "scores.csv"))$CRPS)
  expect_true("idw" %in% comparison$baselines$model)
  expect_output(print(comparison), "CRPS")
  expect_match(readLines(dynglg_report(comparison, browse = FALSE)), "Dyn", all = FALSE)
  run <- without_verdicts(dynglg_open(comparison$runs[["Dyn"]]))
  expect_equal(nrow(predicted(run, data.frame(site = "s3", temp = 12), horizon = 1)), 1)
})

test_that("fitted values and residuals are in the order of the data", {
  data <- network()
  fit <- usual_fit()
  centred <- cbind(1, scale(model.matrix(~ temp + area, data)[, -1], scale = FALSE))
  expected <- rowSums(centred * coef(fit)[format(data$date), ])
  expect_equal(fitted(fit), unname(expected))
  expect_equal(residuals(fit), data$ozone - unname(expected))
})

test_that("a failed check of fit is a warning that names the argument to add", {
  data <- subset(pm10_germany(), date <= "2005-02-28" & lat < 50)
  said <- capture_warnings(
    fit <- do.call(dynglg, c(list(pm10 ~ 1, data, model = "G", seed = 1), short_run))
  )
  expect_match(said, "Failed check of fit: .*`site_levels = TRUE`", all = FALSE)
  expect_length(grep("Failed check", said), sum(!summary(fit)$fit_checks$passed))
  expect_no_match(said, "--")
  expect_output(print(fit), "Failed check of fit")
})
