# Times summarise_draws on the draws that DiagnosticsRace wrote, and saves what it found.
# Arguments: the draws' file, variables, chains, draws per chain, the results' file.
args <- commandArgs(trailingOnly = TRUE)
size <- as.integer(args[4:2])
values <- readBin(args[1], "double", prod(size), endian = "big")
names <- list(NULL, NULL, paste0("x[", seq_len(size[3]), "]"))
draws <- posterior::as_draws_array(array(values, size, names))
seconds <- system.time(summary <- posterior::summarise_draws(draws, .cores = 1))[["elapsed"]]
found <- sapply(summary[c("rhat", "ess_bulk", "ess_tail")], as.numeric)
writeBin(c(seconds, t(found)), args[5], endian = "big")
