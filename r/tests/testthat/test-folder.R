test_that("a fit survives saveRDS, the loss of its folder and a new R process", {
  shift <- 3
  bend <- function(x) sqrt(x + shift)
  fit <- short_fit(ozone ~ bend(temp), network(), model = "G")
  new <- data.frame(lon = 9, lat = 50, temp = 12)
  expected <- predicted(fit, new, horizon = 1)
  file <- tempfile()
  saveRDS(fit, file)
  unlink(fit$path, recursive = TRUE)
  finish_r(start_r(bquote({
    result <- predict(readRDS(.(file)), data.frame(lon = 9, lat = 50, temp = 12), horizon = 1)
    saveRDS(result, .(file))
  })))
  expect_identical(readRDS(file), expected)
})

test_that("a fit stays itself when its folder is refused to another, and when it is overwritten", {
  folder <- tempfile()
  first <- short_fit(ozone ~ log(temp), network(), model = "G", out = folder)
  bytes <- draw_bytes(folder)
  expect_error(short_fit(ozone ~ 1, network(), out = folder), "`overwrite = TRUE`")
  expect_identical(without_verdicts(dynglg_open(folder))$design$labels, first$design$labels)

  second <- short_fit(ozone ~ 1, network(), model = "G", out = folder, overwrite = TRUE)
  expect_equal(second$design$formulas[["formula"]], "ozone ~ 1")
  expect_identical(draw_bytes(run_folder(first)), bytes)
  first$files <- NULL
  first$run$seed <- 2
  expect_error(run_folder(first), "no longer holds")
})

test_that("what is no finished run is refused", {
  expect_error(dynglg_open(tempfile()), "not a run folder", class = "dynglg_input_error")
})

test_that("a design whose storing was cut short is stored at the next call", {
  folder <- scratch_folder()
  keep <- design_keeper(list(labels = "temp"), folder)
  writeLines("{", file.path(folder, "run.json"))
  expect_error(keep())
  writeLines('{"data_checksum": "abc"}', file.path(folder, "run.json"))
  keep()
  expect_equal(readRDS(file.path(folder, design_file))$data_checksum, "abc")
})

test_that("a watcher is made before its command starts, however soon the command writes", {
  outputs <- function() list.files(tempdir(), "^dynglg-output-")
  seen <- list()
  make_watcher <- function() {
    seen$made <<- outputs()
    function() seen$called <<- outputs()
  }
  run_command("--version", watch = make_watcher())
  expect_length(seen$made, 0)
  expect_length(seen$called, 1)
})

test_that("an interrupt stops Java, and the run resumes to the draws of an unbroken one", {
  skip_on_os("windows")
  folder <- tempfile()
  file <- tempfile()
  saveRDS(network(), file)
  child <- start_r(bquote(tryCatch(
    dynglg(
      ozone ~ log(temp), readRDS(.(file)),
      model = "G", draws = 1e6, warmup = 30, chains = 2, seed = 1, out = .(folder)
    ),
    interrupt = function(condition) message("R goes on")
  )))
  on.exit(child$kill())
  said <- character()
  while (!any(startsWith(said, "Sampling")) && child$is_alive()) {
    child$poll_io(1000)
    said <- c(said, child$read_output_lines())
  }
  child$interrupt()
  expect_match(finish_r(child), "Continue with: dynglg_resume\\(.*R goes on")
  expect_error(dynglg_open(folder), "has not finished")

  # A Java that still ran would hold the folder's lock.
  fit <- without_verdicts(dynglg_resume(folder, max_draws = 1, quiet = TRUE))
  expect_equal(colnames(coef(fit))[2], "log(temp)")
  expect_equal(fit$design$formulas[["formula"]], "ozone ~ log(temp)")
  unbroken <- without_verdicts(dynglg(
    ozone ~ log(temp), network(),
    model = "G", draws = fit$run$draws_per_chain, warmup = 30, chains = 2, seed = 1, quiet = TRUE
  ))
  expect_identical(draw_bytes(folder), draw_bytes(unbroken$path))
})
