test_that("hours keep their instants and zone as the clocks go back", {
  hours <- as.POSIXct("2020-10-24 20:00", "Europe/Berlin") + 3600 * 0:12
  expect_round_trip(hours[1:12], hours[13])
})

test_that("days at local midnight stay there as the clocks go forward", {
  days <- as.POSIXct(format(as.Date("2020-03-20") + 0:12), "Europe/London")
  expect_round_trip(days[1:12], days[13])
})

test_that("whole numbers stay whole numbers, even if they spell months", {
  expect_round_trip(10L * 1:12, 130L)
  expect_round_trip(202001 + 0:11, 202101)
})

test_that("days exactly 24 hours apart are told in UTC if their local date would skip", {
  days <- as.POSIXct("2020-03-26 23:00", "Europe/London") + 86400 * 0:5
  clock <- clock_of(days, "date")
  labels <- format(as.Date("2020-03-26") + 0:5)
  expect_equal(substr(time_cells(days, clock), 1, 10), labels)
  expect_identical(restore_times(labels, clock, list(unit = "day")), days)
})

test_that("ISO text stays text, and other text is refused", {
  clock <- clock_of("2020-03-01", "date")
  expect_identical(restore_times("2020-03-02", clock, list(unit = "day")), "2020-03-02")
  expect_error(clock_of("01/03/2020", "day"), "'day'.*'01/03/2020'.*as.Date")
  expect_error(clock_of(c(1, 1.5), "day"), "'1.5'")
})
