covariates <- function(table) do.call(cbind, unname(table[-(1:5)]))

test_that("the columns are those of lm", {
  data <- network()
  formula <- ozone ~ area * temp + I(temp^2) + poly(altitude, 2)
  made <- design_of(formula, data)
  expected <- model.matrix(lm(formula, data))[, -1]
  expect_equal(unname(made$design$labels[-(1:5)]), colnames(expected))
  expect_equal(covariates(made$table), expected, ignore_attr = TRUE)
})

test_that("new data get the fit's coding, in each formula, however few their rows", {
  data <- network()
  contrasts(data$area) <- contr.sum(3)
  degree <- 2
  made <- design_of(
    ozone ~ area:temp + poly(lon, lat, degree = degree), data,
    space_variance = ~ scale(altitude) + ordered(area), time_variance = ~ splines::ns(temp, 2)
  )
  degree <- 3
  data$area <- as.character(data$area)
  for (rows in list(5, c(9, 2, 40))) {
    table <- target_table(data[rows, ], made$design)
    expected <- lapply(made$table[-5], `[`, rows)
    expect_equal(table, expected, tolerance = 1e-14)
  }
})

test_that("a covariate of two formulas, or a coordinate, is one column", {
  made <- design_of(ozone ~ lat + temp, time_variance = "temp", space_variance = ~lat)
  expect_named(made$table, c("site", "date", "lon", "lat", "ozone", "temp"))
  expect_true(all(c("--mean=lat,temp", "--time-variance=temp") %in% made$words))
})

test_that("a dot stands for the columns that have no other use", {
  expected <- c("altitude", "areahill", "areatown", "temp")
  made <- design_of(log(ozone) ~ ., time_variance = ~.)
  expect_equal(made$design$codings$formula$columns, expected)
  expect_equal(made$design$codings$time_variance$columns, expected)
})

test_that("what new data lack comes from a known site, or is left to the command", {
  data <- network()
  design <- design_of(ozone ~ altitude:temp + is.na(temp) + area, data)$design
  table <- target_table(data[3, c("site", "date", "temp")], design)
  expect_equal(table[["altitude:temp"]], data$altitude[3] * data$temp[3])

  design <- design_of(ozone ~ is.na(temp) + altitude, data)$design
  given <- c("lon", "lat", "altitude")
  expect_named(target_table(data[3, given], design), given)
})

test_that("a code for a missing value is dropped before a formula hides it", {
  data <- network()
  data$temp[2] <- -99
  made <- make_design(list(formula = ozone ~ I(temp^2)), data, NULL, NULL, NULL, NULL, -99)
  expect_equal(which(is.na(made$table[["I(temp^2)"]])), 2)
  expect_equal(which(is.na(target_table(data[2:3, ], made$design)[["I(temp^2)"]])), 1)
})

test_that("what the model cannot honour is refused", {
  data <- network()
  expect_error(design_of(ozone ~ temp - 1), "always has an intercept")
  expect_error(design_of(ozone ~ offset(temp)), "no offset")
  expect_error(design_of(~temp), "such as ozone ~")
  expect_error(design_of(area ~ temp), "must be one column of numbers")
  expect_error(design_of(ozone ~ wind), "In `formula`.*wind")
  expect_error(design_of(ozone ~ 1, time_variance = ozone ~ temp), "`time_variance` must be")
  expect_error(design_of(ozone ~ 1, data[-1]), "Give `site`")

  design <- design_of(ozone ~ area * temp, data)$design
  new <- data.frame(lon = 9, lat = 50, area = "town", temp = 3)
  expect_error(target_table(transform(new, area = "moon"), design), "new level")
  expect_error(target_table(transform(new, temp = "3"), design), "temp.*numeric")
  expect_error(target_table(new[-4], design), "no column 'temp'")
  expect_error(target_table(new[-1], design), "must say where or when")
})

test_that("poly() of a fixed covariate forecasts with no new data", {
  fit <- short_fit(ozone ~ poly(altitude, 2), network(), model = "G")
  expect_equal(nrow(predicted(fit, horizon = 1)), 8)
  expect_equal(colnames(coef(fit)), c("(Intercept)", "poly(altitude, 2)1", "poly(altitude, 2)2"))
})
