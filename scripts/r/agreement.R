# Running dynglg, and comparing its figures with those of posterior and coda.

tolerance <- 1e-6

dynglg <- function(...) {
  log <- tempfile()
  status <- system2(file.path(root, "scripts", "dynglg"), shQuote(c(...)), log, log)
  if (status != 0) {
    stop("dynglg ", paste(c(...), collapse = " "), " gave status ", status, ":\n",
         paste(readLines(log, warn = FALSE), collapse = "\n"))
  }
}

read_table <- function(file) read.csv(file, check.names = FALSE)

read_draws <- function(file) posterior::as_draws_array(posterior::as_draws_df(read_table(file)))

# The columns of `diagnose --csv`, for an array [draw, chain, variable].
figures_from_r <- function(draws) {
  t(apply(unclass(draws), 3, function(x) {
    chains <- coda::mcmc.list(lapply(seq_len(ncol(x)), function(chain) coda::mcmc(x[, chain])))
    z <- vapply(coda::geweke.diag(chains), function(test) unname(test$z), 0)
    suppressWarnings(c(
      mean = mean(x),
      sd = sd(x),
      setNames(quantile(x, c(0.025, 0.5, 0.975)), c("q2.5", "q50", "q97.5")),
      mcse_mean = posterior::mcse_mean(x),
      ess_bulk = posterior::ess_bulk(x),
      ess_tail = posterior::ess_tail(x),
      rhat = posterior::rhat(x),
      geweke_z = z[which.max(abs(z))][1],
      ess_spectral = unname(coda::effectiveSize(chains))
    ))
  }))
}

# Stops unless every figure in our table is within the tolerance of R's, or missing in both. The
# difference is absolute, and relative for figures below 1.
expect_agreement <- function(what, file, theirs) {
  table <- read_table(file)
  columns <- setdiff(names(table), c("variable", "label"))
  stopifnot(length(columns) >= 10, setequal(table$variable, rownames(theirs)))
  ours <- as.matrix(table[columns])
  theirs <- theirs[table$variable, columns, drop = FALSE]
  difference <- abs(ours - theirs) / pmin(1, pmax(abs(theirs), 1e-6))
  difference[(is.na(ours) & is.na(theirs)) | ours == theirs] <- 0
  difference[is.na(difference)] <- Inf
  worst <- arrayInd(which.max(difference), dim(difference))
  if (difference[worst] > tolerance) {
    stop(sprintf("%s: %s of %s is %.12g, but R has %.12g", what, columns[worst[2]],
                 table$variable[worst[1]], ours[worst], theirs[worst]))
  }
  cat(sprintf("ok  %-48s %5d variables, largest difference %.1e\n",
              what, nrow(ours), difference[worst]))
}

# Stops unless posterior finds that the draws meet the target.
expect_target <- function(what, draws, target) {
  draws <- posterior::as_draws_array(draws)
  found <- posterior::summarise_draws(draws, "ess_bulk", "ess_tail", "rhat")
  stopifnot(found$ess_bulk >= target, found$ess_tail >= 0.4 * target, found$rhat <= 1.01)
  cat(sprintf("ok  %-48s %5d draws, least bulk ESS %.0f for a target of %d\n",
              what, posterior::ndraws(draws), min(as.numeric(found$ess_bulk)), target))
}
