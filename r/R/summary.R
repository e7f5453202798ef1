# What the command's summary of the posterior says, in R's shapes.

print.dynglg <- function(x, digits = 3, ...) {
  print(summary(x), digits = digits, columns = c("mean", "sd", "q2.5", "q97.5"))
  invisible(x)
}

summary.dynglg <- function(object, ...) {
  variables <- object$variables
  shown <- variables[!grepl("[", variables$variable, fixed = TRUE), ]
  effects <- family_of(object, "beta")[names(variables)]
  last <- family_of(object, "theta")
  last <- last[last$row == max(last$row), ]
  structure(
    list(
      description = describe(object),
      parameters = named_rows(rbind(shown, effects), c(shown$variable, effects$variable)),
      coefficients = named_rows(last[names(variables)], last$term),
      last_time = last$time[1],
      variables = variables,
      scores = object$scores,
      converged = object$run$converged,
      fit_checks = object$run$fit_checks,
      verdict = verdict_lines(object$run)
    ),
    class = "summary.dynglg"
  )
}

named_rows <- function(table, names) {
  rownames(table) <- make.unique(names)
  table
}

print.summary.dynglg <- function(x, digits = 3, columns = NULL, ...) {
  columns <- columns %||% c("mean", "sd", "q2.5", "q97.5", "ess_bulk", "ess_tail", "rhat")
  figures <- function(table) {
    text <- Map(function(name, values) {
      if (startsWith(name, "ess")) {
        sprintf("%.0f", floor(values))
      } else if (name == "rhat") {
        sprintf("%.3f", values)
      } else {
        vapply(values, format, "", digits = digits)
      }
    }, columns, table[columns])
    data.frame(text, row.names = rownames(table), check.names = FALSE)
  }
  writeLines(c(x$description, ""))
  writeLines(paste0(table_lines(figures(x$parameters)), "  ", c("", x$parameters$label)))
  heading <- "The mean at the last time, %s (the intercept is at the covariates' means):"
  writeLines(c("", sprintf(heading, as_text(x$last_time))))
  writeLines(table_lines(figures(x$coefficients)))
  if (!is.null(x$scores)) {
    writeLines(c("", "Scores on the held-out data:"))
    print(x$scores, digits = digits, row.names = FALSE)
  }
  writeLines(c("", strwrap(x$verdict, exdent = 2)))
  invisible(x)
}

# Unlike print(), never folds a table that is wider than the console.
table_lines <- function(table) {
  cells <- Map(function(name, text) format(c(name, text), justify = "right"), names(table), table)
  do.call(paste, c(list(format(c("", rownames(table)))), unname(cells)))
}

describe <- function(fit) {
  about <- fit$about
  settings <- fit$run$settings
  formulas <- fit$design$formulas %||% c(
    formula = paste(about$response, "~", paste(c(1, about$mean), collapse = " + ")),
    vapply(Filter(length, about[c("space_variance", "time_variance")]), toString, "")
  )
  additions <- c("site levels", "memory", "seasons")[c(
    isTRUE(settings$site_levels), isTRUE(settings$memory), length(settings$season) > 0
  )]
  c(
    paste0(
      settings$model, if (length(additions) > 0) " with ", toString(additions), ": ",
      formulas[["formula"]],
      if (about$transform != "none") paste0(", on the ", about$transform, " scale")
    ),
    sprintf("%s: %s", names(formulas), formulas)[-1],
    sprintf(
      "%d sites (%s) and %d times. Seed %s.", length(about$sites),
      if (about$geographic) "in degrees" else "planar", about$times, as_text(fit$run$seed)
    ),
    if (is.numeric(settings$neighbours)) {
      sprintf("Approximated with %d nearest neighbours.", settings$neighbours)
    }
  )
}

coef.dynglg <- function(object, part = c("mean", "time_variance", "space_variance", "levels"),
                        ...) {
  part <- match.arg(part)
  arrays <- c(mean = "theta", time_variance = "eta", space_variance = "beta", levels = "level")
  name <- arrays[[part]]
  family <- family_of(object, name)
  if (nrow(family) == 0) {
    refuse("This fit has no ", name, ", so no coefficients for `part = \"", part, "\"`.")
  }
  if (is.null(family$time)) {
    return(stats::setNames(family$mean, family$term))
  }
  names <- list(as_text(family$time[family$column == 1]), family$term[family$row == 1])
  matrix(family$mean, nrow = max(family$row), dimnames = names)
}

# The rows of the summary for one array, with each element's `row` and `column`, and the `term` and
# any `time` that its label names.
family_of <- function(fit, name) {
  family <- fit$variables[startsWith(fit$variables$variable, paste0(name, "[")), ]
  family$row <- as.integer(sub(".*\\[(\\d+).*", "\\1", family$variable))
  family$column <- as.integer(sub(".*?(\\d+)\\]", "\\1", family$variable, perl = TRUE))
  family$term <- family$label
  if (name %in% c("theta", "eta", "time_factor")) {
    family$time <- restore_times(sub(".* ", "", family$label), fit$design$clock, fit$about$timeline)
    family$term <- r_names(sub(" ?\\S*$", "", family$label), fit$design)
    family$term[family$column == 1] <- "(Intercept)"
  } else if (name == "beta") {
    family$term <- r_names(family$label, fit$design)
  }
  family
}
