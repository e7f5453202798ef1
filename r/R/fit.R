# Fitting a model, and going on with a fit.

dynglg <- function(formula, data, site = NULL, time = NULL, coords = NULL, ...,
                   space_variance = NULL, time_variance = NULL, lonlat = NULL,
                   seed = NULL, out = NULL, quiet = FALSE) {
  scratch <- scratch_folder()
  on.exit(unlink(scratch, recursive = TRUE))
  formulas <- mget(c("formula", "space_variance", "time_variance"))
  job <- prepare("fit", formulas, data, site, time, coords, lonlat, seed, list(...), scratch)
  folder <- output_folder(out, "dynglg-run-")
  sample_run(
    c(job$words, paste0("--out=", folder)), folder, translator(job$tables), quiet,
    watch = design_keeper(job$design, folder)
  )
}

dynglg_resume <- function(fit, ..., quiet = FALSE) {
  folder <- if (is.character(fit)) existing_run(fit) else run_folder(fit)
  sample_run(c("resume", folder, option_words("resume", list(...))), folder, translator(), quiet)
}

# Writes the data for `fit` or `compare`. Gives the `design`, the `words` and the `tables` written.
prepare <- function(command, formulas, data, site, time, coords, lonlat, seed, options, scratch) {
  # The command's own way to name the coordinates.
  for (axes in list(c("lon", "lat"), c("x", "y"))) {
    if (is.null(coords) && all(axes %in% names(options))) {
      coords <- unlist(options[axes], use.names = FALSE)
      lonlat <- axes[1] == "lon"
      options[axes] <- NULL
    }
  }
  if (!inherits(formulas$formula, "formula")) {
    refuse("`formula` must be a formula such as ozone ~ temp + wind.")
  }
  formulas <- Filter(Negate(is.null), formulas)
  made <- make_design(formulas, data, site, time, coords, lonlat, options[["missing"]])
  options$seed <- seed %||% sample.int(.Machine$integer.max, 1)
  words <- option_words(command, options, scratch, made$design$clock)
  file <- write_table(made$table, file.path(scratch, "data.csv"))
  list(design = made$design, words = c(command, file, made$words, words), tables = c(data = file))
}

# Runs `fit` or `resume`, and gives the fit.
sample_run <- function(words, folder, translate, quiet, watch = function() NULL) {
  printed <- withCallingHandlers(
    run_command(words, translate, quiet, watch),
    interrupt = function(condition) {
      if (file.exists(file.path(folder, "run.json"))) {
        message("Interrupted. Continue with: dynglg_resume(", deparse1(folder), ")")
      }
    }
  )
  if (!quiet) {
    for (note in grep("^Note: ", printed, value = TRUE)) message(translate(note))
  }
  fit <- read_fit(folder)
  warn_of_verdicts(fit, advice = translate(indented_after("What to try:", printed)))
  fit
}

# The indented lines that follow a heading.
indented_after <- function(heading, lines) {
  rest <- lines[seq_along(lines) > match(heading, lines, length(lines))]
  rest[cumsum(!startsWith(rest, " ")) == 0]
}
