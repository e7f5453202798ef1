# Errors and warnings, with classes that a program can catch.

fail <- function(..., class = NULL) {
  stop(errorCondition(paste(c(...), collapse = ""), class = c(class, "dynglg_error")))
}

refuse <- function(...) {
  fail(..., class = "dynglg_input_error")
}

caution <- function(..., class = NULL) {
  warning(warningCondition(paste(c(...), collapse = ""), class = c(class, "dynglg_warning")))
}

quoted <- function(names) {
  paste0("'", names, "'", collapse = ", ")
}

`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}
