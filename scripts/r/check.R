# What scripts/check-r runs. Arguments: the project's folder, then any run folders.
args <- commandArgs(trailingOnly = TRUE)
root <- args[1]
for (part in c("agreement.R", "awkward-chains.R", "exports.R")) {
  source(file.path(root, "scripts", "r", part))
}
for (package in c("rstan", "posterior", "coda")) {
  cat(package, as.character(packageVersion(package)), "\n")
}
check_awkward_chains()
if (length(args) == 1) check_example()
for (run in args[-1]) check_run(run)
cat("check-r: R reads the exports, and its diagnostics equal ours\n")
