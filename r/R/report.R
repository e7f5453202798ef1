# The HTML report of a fit or a comparison.

dynglg_report <- function(x, file = NULL, browse = interactive()) {
  page <- x$files$report.html
  if (is.null(page)) {
    report <- file.path(run_folder(x), "report.html")
    if (!file.exists(report)) run_command(c("report", dirname(report)), quiet = TRUE)
    page <- readBin(report, "raw", file.size(report))
  }
  file <- file %||% tempfile("dynglg-report-", fileext = ".html")
  writeBin(page, file)
  if (browse) utils::browseURL(normalizePath(file))
  invisible(file)
}
