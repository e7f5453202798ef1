# The draws, for posterior and coda, by way of the command's export.

# Gives the `values` as [draw, chain, variable], and the interval `thin` between them.
read_draws <- function(fit, ...) {
  scratch <- scratch_folder()
  on.exit(unlink(scratch, recursive = TRUE))
  words <- option_words("export", list(...))
  run_command(
    c("export", run_folder(fit), "--format=csv", paste0("--out=", scratch), words),
    quiet = TRUE
  )
  file <- file.path(scratch, "draws.csv")
  names <- scan(file, "", sep = ",", nlines = 1, quiet = TRUE)
  cells <- matrix(scan(file, sep = ",", skip = 1, quiet = TRUE), ncol = length(names), byrow = TRUE)
  chains <- length(unique(cells[, names == ".chain"]))
  variables <- !startsWith(names, ".")
  values <- cells[, variables]
  dim(values) <- c(nrow(cells) / chains, chains, sum(variables))
  dimnames(values) <- list(iteration = NULL, chain = NULL, variable = names[variables])
  list(values = values, thin = list(...)$thin %||% 1)
}

# lintr knows only the generics of packages that are imported.
# nolint start: object_name_linter.
as_draws.dynglg <- function(x, ...) {
  posterior::as_draws_array(read_draws(x, ...)$values)
}

as_draws_array.dynglg <- as_draws.dynglg

as_draws_df.dynglg <- function(x, ...) {
  posterior::as_draws_df(as_draws.dynglg(x, ...))
}

as.mcmc.list.dynglg <- function(x, ...) {
  draws <- read_draws(x, ...)
  chains <- lapply(asplit(draws$values, 2), function(chain) {
    dimnames(chain) <- list(NULL, colnames(chain))
    coda::mcmc(chain, thin = draws$thin)
  })
  coda::mcmc.list(unname(chains))
}
# nolint end
