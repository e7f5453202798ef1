# Real runs, through `dynglg export` into rstan, posterior and coda.

export <- function(run, format, ...) {
  folder <- tempfile()
  dynglg("export", run, "--format", format, "--out", folder, ...)
  sort(list.files(folder, full.names = TRUE))
}

read_stan <- function(files) {
  withCallingHandlers(suppressMessages(rstan::read_stan_csv(files)), warning = function(w) stop(w))
}

# Each element of each array, as `means_of` arranges it, must have the mean of the summary's row.
expect_arrays <- function(what, summary, means_of) {
  elements <- summary[grepl("[", summary$variable, fixed = TRUE), ]
  for (rows in split(elements, sub("\\[.*", "", elements$variable))) {
    indices <- strsplit(gsub(".*\\[|\\]", "", rows$variable), ",")
    indices <- do.call(rbind, lapply(indices, as.integer))
    means <- as.array(means_of(sub("\\[.*", "", rows$variable[1])))
    stopifnot(
      identical(as.integer(dim(means)), apply(indices, 2, max)),
      abs(means[indices] - rows$mean) <= tolerance * abs(rows$mean)
    )
  }
  cat(sprintf("ok  %-48s %5d elements in their places\n", what, nrow(elements)))
}

check_run <- function(run) {
  name <- basename(run)
  summary <- read_table(file.path(run, "summary.csv"))
  stan_files <- export(run, "stan-csv")
  fit <- read_stan(stan_files)
  from_stan <- as.array(fit)
  plain <- read_draws(export(run, "csv"))
  from_coda <- posterior::as_draws_array(rstan::As.mcmc.list(fit))
  dotted <- gsub("[[,]", ".", sub("]", "", posterior::variables(plain), fixed = TRUE))
  stopifnot(
    identical(dimnames(from_stan)[[3]], c(summary$variable, "lp__")),
    identical(posterior::variables(plain), dimnames(from_stan)[[3]]),
    identical(as.vector(plain), as.vector(from_stan)),
    identical(as.vector(from_coda[, , dotted]), as.vector(from_stan))
  )
  expect_arrays(paste(name, "in rstan"), summary, function(family) {
    colMeans(rstan::extract(fit, family)[[1]])
  })
  rvars <- posterior::as_draws_rvars(plain)
  expect_arrays(paste(name, "in posterior"), summary, function(family) mean(rvars[[family]]))

  theirs <- figures_from_r(from_stan)
  variables <- theirs[summary$variable, ]
  expect_agreement(paste(name, "summary.csv"), file.path(run, "summary.csv"), variables)
  ours <- tempfile()
  dynglg("diagnose", run, "--csv", ours)
  expect_agreement(paste(name, "diagnosed"), ours, variables)
  dynglg("diagnose", stan_files, "--csv", ours)
  expect_agreement(paste(name, "diagnosed from Stan CSV"), ours, theirs)
}

check_example <- function() {
  table <- read.csv(file.path(root, "examples", "pm10_germany_2005.csv.gz"))
  data <- tempfile(fileext = ".csv")
  write.csv(table[table$date < "2005-01-26", ], data, row.names = FALSE)
  fit <- function(name, ...) {
    run <- file.path(tempdir(), name)
    dynglg("fit", data, "--response", "pm10", "--mean", "altitude", "--transform", "sqrt",
           "--chains", 4, "--seed", 1, "--out", run, ...)
    run
  }
  check_run(fit("odd-length", "--model", "DynGLG", "--draws", 151))
  run <- fit("converged", "--model", "G", "--target-ess", 1000)
  check_run(run)
  thinned <- read_stan(export(run, "stan-csv", "--variables", "phi,theta", "--target-ess", 200))
  stopifnot(identical(names(thinned@par_dims), c("phi", "theta", "lp__")), thinned@sim$thin > 1)
  expect_target("a thinned export", as.array(thinned, pars = c("phi", "theta")), 200)
}
