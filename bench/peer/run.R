# Runs one chain of the compiled Stan program. scripts/bench calls it.
# Usage: Rscript run.R MODEL.rds INPUT OUTPUT SEED WARMUP DRAWS
# Needs Debian's r-base-dev, r-cran-rstan, r-cran-bh and r-cran-rcppeigen.
#
# Both files are big-endian doubles, with matrices by column.
# INPUT:  n, J, p, p2, the rate of the ranges' prior; the starting scale2, phi, alpha, nu1, gamma and nu2;
#         the distances; each time's response and design; the variance's design. All are scaled as dynglg does.
# OUTPUT: seconds of warm-up, seconds of sampling, gradients an iteration, divergences; then the draws of
#         sigma2, phi, alpha, nu1, gamma, nu2, scale2, lambda1, lambda2, site_factor and time_factor.
suppressMessages(library(rstan))
args <- commandArgs(TRUE)
counts <- as.integer(args[4:6])

input <- file(args[2], "rb")
take <- function(count) readBin(input, "double", count, endian = "big")
data <- as.list(setNames(take(5), c("n", "J", "p", "p2", "rate")))
start <- as.list(setNames(take(6), c("scale2", "phi", "alpha", "nu1", "gamma", "nu2")))
n <- data$n
J <- data$J
data$D <- matrix(take(n * n), n)
data$X <- matrix(take(n * J * (data$p + 1)), n)
data$F2 <- matrix(take(J * data$p2), J)
close(input)

contrasts <- function(k) eigen(diag(k) - 1 / k, TRUE)$vectors[, -k]
data$Qu <- contrasts(n)
data$Qv <- contrasts(J)
init <- c(start[-1], list(log_scale2 = log(start$scale2), u_mean = 0, v_mean = 0,
                          u_free = rep(0, n - 1), v_free = rep(0, J - 1)))
fit <- sampling(readRDS(args[1]), data, chains = 1, seed = counts[1], warmup = counts[2], iter = sum(counts[2:3]),
                init = list(init), refresh = 0, pars = c("u_free", "v_free"), include = FALSE)

draws <- function(...) as.matrix(fit, pars = c(...))
uc <- draws("uc")
vc <- draws("vc")
values <- c(get_elapsed_time(fit), mean(get_num_leapfrog_per_iteration(fit)), get_num_divergent(fit),
            exp(draws("log_sigma2")), sapply(c("phi", "alpha", "nu1", "gamma", "nu2"), draws),
            exp(draws("log_scale2")), exp(uc + c(draws("u_mean"))), exp(vc + c(draws("v_mean"))),
            exp(-uc / 2), exp(-vc / 2))
writeBin(as.double(values), args[3], endian = "big")
