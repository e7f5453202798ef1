# Fitted values and residuals, which the command computes.

fitted.dynglg <- function(object, cells = FALSE, ...) {
  if (cells) residual_table(object) else by_row(object, "fitted")
}

residuals.dynglg <- function(object, type = c("response", "transformed"), ...) {
  by_row(object, c(response = "residual", transformed = "transformed_residual")[[match.arg(type)]])
}

residual_table <- function(fit) {
  file <- tempfile("dynglg-", fileext = ".csv")
  on.exit(unlink(file))
  run_command(c("residuals", run_folder(fit), paste0("--out=", file)), quiet = TRUE)
  restore_cells(read_table(file), fit)
}

# A value for each row of the data or, if R never had those, for each cell.
by_row <- function(fit, column) {
  table <- residual_table(fit)
  rows <- fit$design$rows
  if (is.null(rows)) {
    return(stats::setNames(table[[column]], paste(table$site, as_text(table$date))))
  }
  keys <- function(sites, times) {
    paste(site_keys(sites), time_keys(times, fit$design$clock, fit$about$timeline))
  }
  table[[column]][match(keys(rows$site, rows$time), keys(table$site, table$date))]
}
