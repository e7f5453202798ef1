test_that("coordinates are degrees by their names, unless told", {
  data <- network()
  data[c("X", "Y")] <- data[c("lon", "lat")]
  words <- function(...) design_of(ozone ~ 1, data, ...)$words[3:4]
  expect_equal(words(), c("--lon=lon", "--lat=lat"))
  expect_equal(words(coords = ~ lat + lon), c("--lon=lon", "--lat=lat"))
  expect_equal(words(coords = c("X", "Y")), c("--x=X", "--y=Y"))
  expect_equal(words(coords = c("X", "Y"), lonlat = TRUE), c("--lon=X", "--lat=Y"))
})

test_that("a tibble and sf points give the table of a data frame", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("sf")
  data <- network()
  expected <- design_of(ozone ~ . + lat, data)[c("table", "words")]
  points <- sf::st_as_sf(data, coords = c("lon", "lat"), crs = 4326)
  for (twin in list(tibble::as_tibble(data), points)) {
    expect_identical(design_of(ozone ~ . + lat, twin)[c("table", "words")], expected)
  }
  expect_error(design_of(ozone ~ 1, sf::st_buffer(sf::st_transform(points, 25832), 1)), "points")
})

test_that("new points are moved to the fit's system, and come back in their own", {
  skip_if_not_installed("sf")
  points <- sf::st_as_sf(network(), coords = c("lon", "lat"), crs = 4326)
  projected <- sf::st_transform(points, 25832)
  fit <- short_fit(ozone ~ 1, projected, model = "G")
  expect_false(fit$about$geographic)

  result <- predicted(fit, points[1:3, "date"])
  expect_s3_class(result, "sf")
  expect_equal(result$x, sf::st_coordinates(projected)[1:3, 1], ignore_attr = TRUE)
  expect_equal(sf::st_coordinates(result), sf::st_coordinates(points[1:3, ]))

  corners <- c(xmin = 9, ymin = 49, xmax = 10.5, ymax = 51)
  region <- sf::st_as_sfc(sf::st_bbox(corners, crs = 4326))
  file <- tempfile(fileext = ".geojson")
  grid <- predicted(fit, grid = 100, boundary = region, gis = file, draws = 2)
  written <- sf::st_transform(sf::st_read(file, quiet = TRUE), 25832)
  expect_lt(max(abs(sf::st_coordinates(written) - as.matrix(grid[c("x", "y")]))), 1)
  expect_true(all(sf::st_within(written, sf::st_transform(region, 25832), sparse = FALSE)))
})
