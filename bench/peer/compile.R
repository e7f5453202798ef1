# Compiles the Stan program, unless the cache has it for this text and these versions.
# Usage: Rscript compile.R PROGRAM.stan CACHE_FOLDER
# Prints the compiled model's file, then the version of Stan.
# Needs Debian's r-base-dev, r-cran-rstan, r-cran-bh and r-cran-rcppeigen.
args <- commandArgs(TRUE)
key <- paste(tools::md5sum(args[1]), getRversion(), packageVersion("rstan"), R.version$arch, sep = "-")
file <- file.path(args[2], paste0(key, ".rds"))
if (!file.exists(file)) {
  # Debian's BH is an empty shell around the system's Boost.
  boost <- if (dir.exists(system.file("include", "boost", package = "BH"))) NULL else "/usr/include"
  model <- rstan::stan_model(args[1], boost_lib = boost, auto_write = FALSE)
  dir.create(args[2], recursive = TRUE, showWarnings = FALSE)
  partial <- tempfile(tmpdir = args[2])
  saveRDS(model, partial)
  stopifnot(file.rename(partial, file))
}
cat(file, paste("rstan", packageVersion("rstan")), sep = "\n")
