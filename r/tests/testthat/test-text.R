awkward_sites <- c(
  "a, b", "say \"x\"", "it's", "\u6771\u4eac", "=1+1", "#4", "NA", "007"
)

test_that("names with spaces, quotes, commas or other scripts stay as they are", {
  skip_if_not(l10n_info()$`UTF-8`)
  data <- network()
  data$site <- factor(awkward_sites[factor(data$site)])
  levels(data$area) <- c("a", "b, \"c\"", "\u00e9t\u00e9")
  data[c("temp, max", "Temp", "--seed")] <- matrix(rnorm(3 * 96), 96)
  names(data)[match(c("site", "date", "ozone"), names(data))] <- c("the, site", "d\u00eda", "O 3")
  folder <- file.path(tempfile(), "my \"run\" \u00e9, it's $HOME")
  formula <- `O 3` ~ temp + `temp, max` + Temp + `--seed` + area
  fit <- short_fit(
    formula, data,
    site = "the, site", time = "d\u00eda", holdout = awkward_sites[c(1, 4)], model = "G",
    out = folder
  )

  expect_equal(colnames(coef(fit)), colnames(model.matrix(formula, data)))
  expect_setequal(as.character(fit$holdout$site), awkward_sites[c(1, 4)])
  result <- predicted(fit, data)
  expect_identical(result$site, data[["the, site"]])
  seen <- !result$site %in% awkward_sites[c(1, 4)]
  expect_equal(result$mean[seen], data[["O 3"]][seen])
})

test_that("other scripts work in the C locale too", {
  skip_on_os("windows")
  data <- network()
  data$site <- awkward_sites[factor(data$site)]
  file <- tempfile()
  saveRDS(data, file)
  finish_r(start_r(LC_ALL = "C", bquote({
    data <- readRDS(.(file))
    site <- intToUtf8(c(0x6771, 0x4eac))
    fit <- dynglg(ozone ~ 1, data, model = "G", holdout = site, draws = 16, warmup = 20, chains = 2)
    stopifnot(identical(unique(fit$holdout$site), site))
  })))
})

test_that("new data for a run with decimal commas keep their values", {
  file <- tempfile(fileext = ".csv")
  folder <- tempfile()
  write.csv2(network(), file, row.names = FALSE)
  command(
    "fit", file, "--response=ozone", "--mean=area", "--decimal=comma", "--model=G",
    "--draws=16", "--warmup=20", "--chains=2", "--out", folder
  )
  new <- data.frame(lon = 9.125, lat = 50.125, area = "hill")
  result <- predicted(without_verdicts(dynglg_open(folder)), new, horizon = 1)
  expect_equal(c(result$lon, result$lat), c(9.125, 50.125))
})
