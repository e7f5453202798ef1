test_that("arguments become options by one rule", {
  words <- function(...) option_words("fit", list(...))
  expect_equal(words(no_nugget = TRUE, allow_gaps = FALSE, model = NULL), "--no-nugget")
  expect_equal(words(max_draws = 1e5, discount = 0.95), c("--max-draws=100000", "--discount=0.95"))
  expect_equal(words(holdout = c(a = "s1", b = "-s 2")), "--holdout=s1,-s 2")
  expect_equal(words(from = as.Date("2020-03-01")), "--from=2020-03-01")
  expect_equal(words(transition = matrix(c(1, 0, 0.5, 0.9), 2)), "--transition=1,0.5;0,0.9")
  priors <- c("--prior=nu1=gamma(2,4)", "--prior=phi=gamma(1,2)")
  expect_equal(words(prior = list(nu1 = "gamma(2,4)", phi = "gamma(1,2)")), priors)
  expect_equal(words(prior = c("nu1=gamma(2,4)", "phi=gamma(1,2)")), priors)
  expect_equal(option_words("predict", list(threshold = quantile(1:3, 0.75))), "--threshold=2.5")
})

test_that("numbers do not follow R's printing options", {
  old <- options(OutDec = ",", digits = 3, scipen = -5)
  text <- as_text(c(0.1, 1 / 3, 1234567, NA))
  options(old)
  expect_identical(text, c("0.1", "0.33333333333333331", "1234567", NA))
})

test_that("an argument that would do nothing is refused", {
  words <- function(...) option_words("fit", list(...))
  expect_error(words(nugget = FALSE), "no argument `nugget`. Did you mean `no_nugget`")
  expect_error(words(mean = "temp"), "given by `formula`")
  expect_error(words(no_nugget = "yes"), "TRUE or FALSE")
  expect_error(words(chains = NA), "NA")
  expect_error(words(4), "needs a name")
})

test_that("every option in the command's help is found", {
  for (name in c("fit", "predict", "compare", "resume", "export")) {
    help <- readLines(command_file("help", paste0(name, ".txt")))
    expect_length(command_options(name)$name, sum(grepl("^ {2,6}-", help)))
  }
  expect_output(dynglg_options("predict"), "skip_incomplete: Leave out the cells")
})

test_that("messages are put in R's terms, and users' text is not", {
  translate <- translator(c(data = "/a b/data.csv"))
  expect_equal(
    translate("/a b/data.csv, row 3 and row 100001: site 'row 4' or '--seed' or --other."),
    "`data`, row 2 and row 100000: site 'row 4' or '--seed' or --other."
  )
  expect_equal(
    translate("Try --discount auto, --correlation exponential, --no-nugget or a --prior for phi."),
    paste(
      "Try `discount = \"auto\"`, `correlation = \"exponential\"`, `no_nugget = TRUE`",
      "or a `prior` for phi."
    )
  )
  expect_equal(
    translate("More: dynglg resume '/it'\\''s here' --max-draws 8000"),
    "More: dynglg_resume(fit, max_draws = 8000)"
  )
})
