# Formulas to the numeric columns that the command takes, with the same coding for new data.

# `keys` are the columns that a dot does not stand for.
formula_terms <- function(formula, data, argument, keys) {
  if (is.character(formula)) {
    formula <- stats::reformulate(paste0("`", formula, "`"))
  }
  sides <- if (argument == "formula") 2 else 1
  if (!inherits(formula, "formula") || length(formula) != sides + 1) {
    refuse("`", argument, "` must be a formula such as ", c("", "ozone ")[sides], "~ temp + wind.")
  }
  others <- lapply(setdiff(names(data), keys), as.name)
  dot <- call("(", Reduce(function(sum, name) call("+", sum, name), others, 1))
  formula[[sides + 1]] <- do.call(substitute, list(formula[[sides + 1]], list(. = dot)))
  terms <- stats::terms(formula)
  if (attr(terms, "intercept") == 0) {
    refuse("The model always has an intercept. Take the 0 or -1 out of `", argument, "`.")
  }
  if (!is.null(attr(terms, "offset"))) {
    refuse("The model has no offset(). Subtract it from the response, or make it a covariate.")
  }
  terms
}

# Gives the `response`, the `columns` of the model matrix but for the intercept, and the `coding`.
code_formula <- function(terms, data, argument) {
  evaluate <- function(terms) {
    explained(argument, stats::model.frame(
      terms, data,
      na.action = stats::na.pass, drop.unused.levels = TRUE
    ))
  }
  # The first pass of poly() gives equal inputs values that differ in the last digit, which would
  # hide that a covariate is fixed at each site. The second is the one that new data get.
  frame <- evaluate(attr(evaluate(terms), "terms"))
  terms <- attr(frame, "terms")
  matrix <- explained(argument, stats::model.matrix(terms, frame))
  inputs <- formula_inputs(terms, data)
  environment(terms) <- formula_environment(terms, names(data), names(inputs))
  coding <- list(
    terms = stats::delete.response(terms),
    levels = stats::.getXlevels(terms, frame),
    contrasts = attr(matrix, "contrasts"),
    # One good value of each variable, to stand in where new data lack it.
    stand_in = inputs[which.max(stats::complete.cases(matrix)), , drop = FALSE]
  )
  list(
    response = if (attr(terms, "response") == 1) frame[1],
    columns = matrix_columns(matrix, attr(matrix, "assign") > 0),
    coding = coding
  )
}

explained <- function(argument, value) {
  tryCatch(value, error = function(e) refuse("In `", argument, "`: ", conditionMessage(e)))
}

matrix_columns <- function(matrix, wanted) {
  lapply(stats::setNames(which(wanted), colnames(matrix)[wanted]), function(k) unname(matrix[, k]))
}

# The variables that have a value for each row: columns, and vectors beside the data.
formula_inputs <- function(terms, data) {
  names <- all.vars(stats::delete.response(terms))
  for (name in setdiff(names, names(data))) {
    value <- get0(name, environment(terms))
    if (!is.function(value) && NROW(value) == nrow(data)) data[[name]] <- value
  }
  data[intersect(names, names(data))]
}

# Holds just the constants and functions that a formula names. It then works in a new R process,
# and a saved fit does not take the caller's variables along.
formula_environment <- function(terms, columns, inputs) {
  kept <- new.env(parent = globalenv())
  for (name in setdiff(all.names(attr(terms, "variables")), c(columns, inputs))) {
    value <- get0(name, environment(terms))
    if (!is.null(value) && !identical(value, get0(name, baseenv()))) kept[[name]] <- value
  }
  kept
}

# The columns for new data, named as in the command's table. A term is left out if the new data have
# none of its variables, since the command may know it already.
recode <- function(coding, newdata) {
  absent <- setdiff(names(coding$stand_in), names(newdata))
  given <- given_terms(coding, absent)
  newdata[absent] <- coding$stand_in[rep(1, nrow(newdata)), absent, drop = FALSE]
  # poly() of two variables mistakes a single row for its degree.
  rows <- seq_len(nrow(newdata))
  frame <- explained("newdata", {
    frame <- stats::model.frame(
      coding$terms, newdata[c(rows, 1), , drop = FALSE],
      na.action = stats::na.pass, xlev = coding$levels
    )
    stats::.checkMFClasses(attr(coding$terms, "dataClasses"), frame)
    frame
  })
  matrix <- stats::model.matrix(coding$terms, frame, contrasts.arg = coding$contrasts)
  colnames(matrix) <- c("", coding$columns)
  matrix_columns(matrix[rows, , drop = FALSE], attr(matrix, "assign") %in% which(given))
}

given_terms <- function(coding, absent) {
  vapply(attr(coding$terms, "term.labels"), function(term) {
    needed <- intersect(all.vars(str2lang(term)), names(coding$stand_in))
    lacking <- intersect(needed, absent)
    if (length(lacking) > 0 && length(lacking) < length(needed)) {
      refuse("`newdata` has no column ", quoted(lacking), ", which the term ", term, " needs.")
    }
    length(lacking) == 0
  }, NA)
}
