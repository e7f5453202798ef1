# Prediction, and the tables of sites and times that the command gives back.

predict.dynglg <- function(object, newdata = NULL, ..., out = NULL, quiet = FALSE) {
  scratch <- scratch_folder()
  on.exit(unlink(scratch, recursive = TRUE))
  design <- object$design
  options <- in_system(list(...), design$geometry, writes = !is.null(out))
  words <- option_words("predict", options, scratch, design$clock)
  tables <- character()
  if (!is.null(newdata)) {
    asked <- flatten_newdata(newdata, design)
    # The command reads this table with the decimal mark of the run's data.
    decimal <- if (identical(tolower(object$about$decimal), "comma")) "," else "."
    file <- write_table(target_table(asked, design), file.path(scratch, "newdata.csv"), decimal)
    tables <- c(newdata = file)
    words <- c(words, paste0("--at=", file))
  }
  result <- if (is.null(out)) file.path(scratch, "predictions.csv") else path.expand(out)
  words <- c("predict", run_folder(object), words, paste0("--out=", result))
  run_command(words, translator(tables), quiet)
  if (!is.null(out)) {
    return(invisible(out))
  }
  if (is.null(newdata)) {
    return(restore_cells(read_table(result), object))
  }
  table <- arrange_like(read_table(result), asked, object)
  if (inherits(newdata, "sf")) as_points(table, design$geometry, newdata) else table
}

flatten_newdata <- function(newdata, design) {
  if (!is.data.frame(newdata) || nrow(newdata) == 0) {
    refuse("`newdata` must be a data frame with at least one row.")
  }
  asked <- flatten_points(newdata, design$geometry, "newdata")
  if (design$time %in% names(asked)) {
    asked[[design$time]] <- plain_times(asked[[design$time]], design$time)
  }
  asked
}

# The command's table for new data.
target_table <- function(asked, design) {
  times <- asked[[design$time]]
  if (is.null(design$codings)) {
    return(Filter(is.atomic, as.list(asked)))
  }
  asked <- without_codes(asked, design$missing, c(design$site, design$time))
  known <- match(site_keys(asked[[design$site]]), site_keys(design$sites[[1]]))
  if (length(known) > 0 && !anyNA(known)) {
    absent <- setdiff(names(design$sites), names(asked))
    asked[absent] <- design$sites[known, absent, drop = FALSE]
  }
  coords <- design$geometry$coords
  table <- list(asked[[design$site]], time_cells(times, design$clock))
  table <- c(table, lapply(coords, function(name) asked[[name]]))
  names(table) <- design$keys[c("site", "time", "x", "y")]
  table <- Filter(length, table)
  if (length(table) == 0 || sum(coords %in% names(asked)) == 1) {
    refuse(
      "`newdata` must say where or when to predict: by the coordinates ", quoted(coords),
      ", the site ", quoted(design$site), " or the time ", quoted(design$time), "."
    )
  }
  for (coding in design$codings) {
    columns <- recode(coding, asked)
    table[names(columns)] <- columns
  }
  table
}

# A table of the command's, with its sites and times in the user's classes.
restore_cells <- function(table, fit, clock = fit$design$clock, sites = fit$design$sites[[1]]) {
  table$site <- restore_sites(table$site, sites)
  for (name in intersect(c("date", "from", "to"), names(table))) {
    table[[name]] <- restore_times(table[[name]], clock, fit$about$timeline)
  }
  table
}

# The command sorts by site and time. R's predict() methods keep the order of the new data.
arrange_like <- function(table, asked, fit) {
  design <- fit$design
  times <- asked[[design$time]]
  sites <- asked[[design$site]]
  clock <- if (is.null(times)) design$clock else clock_for(times, fit)
  numbered <- is.null(sites) && all(design$geometry$coords %in% names(asked))
  table <- restore_cells(table, fit, clock, sites %||% if (!numbered) design$sites[[1]])
  if (numbered) {
    # The command numbers such points in the order in which they first appear.
    places <- do.call(paste, unname(lapply(asked[design$geometry$coords], as_text)))
    wanted <- if (is.null(times)) seq_along(places) else match(places, unique(places))
    found <- as.integer(sub("^\\D+", "", table$site))
  } else {
    wanted <- site_keys(sites)
    found <- site_keys(table$site)
  }
  position <- match(found, wanted)
  if (!is.null(times) && !is.null(table[["date"]])) {
    keys <- function(sites, times) paste(sites, time_keys(times, clock, fit$about$timeline))
    row <- match(keys(found, table$date), keys(wanted, times))
    if (!anyNA(row)) position <- row
  }
  table <- table[order(position), ]
  rownames(table) <- NULL
  table
}

# Times come back in the class of the new data's, where that can hold the run's.
clock_for <- function(times, fit) {
  own <- fit$design$clock
  if (inherits(times, "POSIXct") && !is.null(fit$design$codings) && !is.null(own$zone)) {
    own$prototype <- times[0]
    return(own)
  }
  fine <- fit$about$timeline$unit == "second" && !inherits(times, "POSIXct")
  if (fine) own else clock_of(times, fit$design$time)
}
