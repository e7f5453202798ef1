# Comparing models on data that they have not seen.

dynglg_compare <- function(formula, data, site = NULL, time = NULL, coords = NULL, ...,
                           space_variance = NULL, time_variance = NULL, lonlat = NULL,
                           seed = NULL, out = NULL, quiet = FALSE) {
  scratch <- scratch_folder()
  on.exit(unlink(scratch, recursive = TRUE))
  formulas <- mget(c("formula", "space_variance", "time_variance"))
  job <- prepare("compare", formulas, data, site, time, coords, lonlat, seed, list(...), scratch)
  folder <- output_folder(out, "dynglg-comparison-")
  translate <- translator(job$tables, run = "run")
  printed <- run_command(c(job$words, paste0("--out=", folder)), translate, quiet)

  manifests <- list.files(file.path(folder, "runs"), "^run[.]json$", recursive = TRUE)
  runs <- stats::setNames(file.path(folder, "runs", dirname(manifests)), dirname(manifests))
  for (run in runs) keep_design(job$design, run)
  files <- intersect(paste0(comparison_tables, ".csv"), list.files(folder))
  tables <- lapply(stats::setNames(file.path(folder, files), sub(".csv$", "", files)), read_table)
  slow <- unique(tables$differences$model[!tables$differences$converged])
  if (length(slow) > 0) {
    caution(
      "Not converged, so the scores may mislead: ", toString(slow), ".",
      class = "dynglg_convergence_warning"
    )
  }
  report <- file.path(folder, "report.html")
  rest <- list(
    runs = runs, path = folder, text = translate(printed),
    files = list(report.html = readBin(report, "raw", file.size(report)))
  )
  structure(c(tables, rest), class = "dynglg_comparison")
}

comparison_tables <- c("scores", "differences", "folds", "baselines", "horizons")

print.dynglg_comparison <- function(x, ...) {
  writeLines(x$text)
  invisible(x)
}
