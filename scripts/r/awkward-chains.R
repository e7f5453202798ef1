# Chains that are hard to diagnose, through `dynglg diagnose`.

autoregression <- function(n, rho) {
  as.numeric(stats::filter(rnorm(n, sd = sqrt(1 - rho^2)), rho, "recursive", init = rnorm(1)))
}

kinds <- list(
  independent = function(n, chain) rnorm(n),
  sticky = function(n, chain) autoregression(n, 0.95),
  very_sticky = function(n, chain) autoregression(n, 0.999),
  anticorrelated = function(n, chain) autoregression(n, -0.5),
  alternating = function(n, chain) autoregression(n, -0.95),
  cauchy = function(n, chain) qcauchy(pnorm(autoregression(n, 0.5))),
  log_normal = function(n, chain) exp(3 * autoregression(n, 0.5)),
  counts = function(n, chain) qpois(pnorm(autoregression(n, 0.5)), 3),
  coin = function(n, chain) rbinom(n, 1, 0.3),
  rejections = function(n, chain) rnorm(n)[cumsum(c(1, runif(n - 1) < 0.25))],
  apart = function(n, chain) rnorm(n, mean = chain),
  unequal_spread = function(n, chain) rnorm(n, sd = chain),
  drifting = function(n, chain) rnorm(n) + 3 * exp(-10 * seq_len(n) / n),
  stuck = function(n, chain) if (chain == 2) rep(0.25, n) else rnorm(n)
)

write_chains <- function(kinds, chains, n) {
  table <- do.call(rbind, lapply(seq_len(chains), function(chain) {
    data.frame(chain = chain, lapply(kinds, function(kind) sprintf("%.17g", kind(n, chain))))
  }))
  names(table)[1] <- ".chain"
  file <- tempfile(fileext = ".csv")
  write.csv(table, file, row.names = FALSE)
  file
}

check_awkward_chains <- function() {
  set.seed(1)
  for (size in list(c(4, 1000), c(4, 999), c(3, 251), c(1, 2001), c(2, 10000))) {
    file <- write_chains(kinds, size[1], size[2])
    ours <- tempfile()
    dynglg("diagnose", file, "--csv", ours)
    what <- sprintf("awkward chains, %d of %d draws", size[1], size[2])
    theirs <- figures_from_r(read_draws(file))
    expect_agreement(what, ours, theirs)
  }
  for (wrong in c(theirs["sticky", "rhat"] + 2 * tolerance, NA)) {
    theirs["sticky", "rhat"] <- wrong
    refusal <- tryCatch(expect_agreement("a planted error", ours, theirs), error = conditionMessage)
    stopifnot(isTRUE(grepl("rhat of sticky", refusal)))
  }
  thinned <- tempfile()
  file <- write_chains(kinds[c("independent", "log_normal", "drifting")], 4, 10000)
  dynglg("diagnose", file, "--target-ess", 500, "--thinned", thinned)
  stopifnot(posterior::ndraws(read_draws(thinned)) < 4000)
  expect_target("drifting chains, burnt in and thinned", read_draws(thinned), 500)
}
