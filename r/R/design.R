# A design is all that R must remember to turn new data into the command's table, and the command's
# answers into R's values:
#   site, time  the names of those columns in the user's data
#   geometry    see geometry_of()
#   clock       see clock_of()
#   keys        the names of the site, time, x, y and response in the command's table
#   codings     for the mean and each variance, see code_formula(); NULL if R did not make the run
#   labels      R's name for each column of the command's table
#   missing     the codes that stand for a missing value
#   sites       a row for each site, with the variables that do not change over time
#   rows        the site and time of each row of the data

# Gives the `design`, the command's `table`, and the `words` that name its columns.
make_design <- function(formulas, data, site, time, coords, lonlat, missing = NULL) {
  if (!is.data.frame(data) || nrow(data) == 0) {
    refuse("`data` must be a data frame with a row for each site and time.")
  }
  geometry <- geometry_of(data, coords, lonlat)
  data <- if (is.null(coords)) flatten_points(data, geometry, "data") else as.data.frame(data)
  site <- find_columns(data, site, list("site", "station"), "site")
  time <- find_columns(data, time, list("date", "time", "datetime"), "time")
  times <- plain_times(data[[time]], time)
  clock <- clock_of(times, time)

  keys <- c(site, time, geometry$coords)
  data <- without_codes(data, missing, keys)
  not_dot <- c(keys, names(Filter(is.list, data)), all.vars(formulas$formula[-3]))
  coded <- Map(function(formula, argument) {
    code_formula(formula_terms(formula, data, argument, not_dot), data, argument)
  }, formulas, names(formulas))

  table <- list(data[[site]], time_cells(times, clock))
  table <- c(table, coordinate_cells(data[geometry$coords]), response_cells(coded$formula$response))
  labels <- c(keys, names(coded$formula$response))
  positions <- list()
  for (part in names(coded)) {
    columns <- coded[[part]]$columns
    for (k in seq_along(columns)) {
      # A coordinate, or a covariate of an earlier formula, is one column, as the command expects.
      same <- which(labels == names(columns)[k] & vapply(table, identical, NA, columns[[k]]))
      if (length(same) == 0) {
        table <- c(table, columns[k])
        labels <- c(labels, names(columns)[k])
      }
      positions[[part]] <- c(positions[[part]], c(same, length(table))[1])
    }
  }
  names(table) <- names(labels) <- column_names(labels)
  codings <- Map(function(one, part) {
    c(one$coding, list(columns = names(table)[positions[[part]]]))
  }, coded, names(coded))

  inputs <- unlist(lapply(codings, function(coding) names(coding$stand_in)))
  design <- list(
    site = site, time = time, geometry = geometry, clock = clock, codings = codings,
    keys = stats::setNames(names(table)[1:5], c("site", "time", "x", "y", "response")),
    missing = missing, labels = labels, formulas = vapply(formulas, deparse1, ""),
    sites = site_table(data[intersect(c(site, geometry$coords, inputs), names(data))]),
    rows = data.frame(site = data[[site]], time = times)
  )
  list(design = design, table = table, words = column_words(design))
}

# The command could not tell a code such as -9999 once a formula had transformed it.
without_codes <- function(data, codes, keys) {
  for (name in if (length(codes) > 0) setdiff(names(Filter(is.atomic, data)), keys)) {
    data[[name]][as_text(data[[name]]) %in% as_text(codes)] <- NA
  }
  data
}

coordinate_cells <- function(columns) {
  if (!all(vapply(columns, is.numeric, NA))) {
    refuse("The coordinates, ", quoted(names(columns)), ", must be numbers.")
  }
  lapply(columns, as.double)
}

response_cells <- function(response) {
  if (!is.numeric(response[[1]]) || NCOL(response[[1]]) != 1) {
    refuse("The response, ", quoted(names(response)), ", must be one column of numbers.")
  }
  lapply(response, as.double)
}

# Names that the command cannot confuse, and otherwise the user's own. It matches names by their
# letters and digits, and first cuts a list of them at the commas.
column_names <- function(labels) {
  key <- function(names) tolower(gsub("[^\\p{L}\\p{N}]", "", names, perl = TRUE))
  names <- trimws(gsub("[\\h\\v]+", " ", gsub("`", "", as_utf8(labels)), perl = TRUE))
  names <- chartr("\"", "'", names)
  for (k in seq_along(names)) {
    stem <- names[k]
    copy <- 1
    while (key(names[k]) %in% c("", key(names[seq_len(k - 1)]))) {
      copy <- copy + 1
      names[k] <- paste0(stem, " #", copy)
    }
  }
  cut_short <- vapply(strsplit(paste0(names, " "), ","), function(pieces) {
    starts <- Reduce(paste, utils::head(pieces, -1), accumulate = TRUE)
    any(key(unlist(starts)) %in% c("", key(names))) || !all(grepl("\\S", pieces))
  }, NA)
  ifelse(cut_short, trimws(gsub(" *, *", " ", names)), names)
}

column_words <- function(design) {
  axes <- if (design$geometry$lonlat) c("lon", "lat") else c("x", "y")
  lists <- vapply(design$codings, function(coding) paste(coding$columns, collapse = ","), "")
  options <- sub("formula", "mean", chartr("_", "-", names(lists)))
  c(
    paste0("--", c("site", "time", axes, "response"), "=", design$keys),
    paste0("--", options, "=", lists)[nzchar(lists)],
    "--decimal=point"
  )
}

# The first row of each site, which the first column names, in the columns that never change there.
site_table <- function(data) {
  first <- match(data[[1]], data[[1]])
  is_fixed <- function(values) is.null(dim(values)) && identical(values, values[first])
  fixed <- vapply(data, is_fixed, NA)
  fixed[1] <- TRUE
  data[unique(first), fixed, drop = FALSE]
}

# The design of a run that the command made from a file. `about` is its data.json.
foreign_design <- function(about) {
  only <- function(columns, usual) if (length(columns) == 1) columns else usual
  list(
    site = only(about$site_columns, "site"),
    time = only(about$time_columns, "date"),
    geometry = list(coords = c(about$x_column, about$y_column), lonlat = about$geographic),
    clock = default_clock(about$timeline)
  )
}

# R's names for columns of the command's table. Other names stay as they are.
r_names <- function(columns, design) {
  known <- columns %in% names(design$labels)
  replace(columns, known, design$labels[columns[known]])
}
