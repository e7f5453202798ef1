# R's arguments as the command's options. Their names and forms are read from the command's help,
# so a new option needs no code here.

# The options that R fills from other arguments, and what those are called.
replaced_options <- c(
  response = "the left side of `formula`", mean = "`formula`", categorical = "factor()",
  where = "subset()", sites = "merge()",
  at = "`newdata`", lon = "`coords`", lat = "`coords`", x = "`coords`", y = "`coords`"
)

# The options about the text of a file, or the command itself.
needless_options <- c(
  "date_order", "decimal", "encoding", "sheet", "site_key", "format", "help", "version"
)

dynglg_options <- function(command = c("fit", "predict", "compare", "resume", "export")) {
  options <- command_options(match.arg(command))
  options <- options[!options$name %in% c(names(replaced_options), needless_options), ]
  meanings <- translator()(options$meaning)
  writeLines(formatDL(options$name, meanings, style = "list", indent = 4, width = 100))
  invisible(data.frame(name = options$name, meaning = meanings))
}

# A row for each option: its name in R, the form of its value ("" for a flag), and its meaning.
command_options <- function(command) {
  lines <- readLines(command_file("help", paste0(command, ".txt")), encoding = "UTF-8")
  pattern <- "^  (?:-., |    )--([a-z][a-z0-9-]*)(\\S*) *(.*)$"
  starts <- grepl(pattern, lines, perl = TRUE)
  continues <- grepl("^ {8}", lines) & cumsum(starts) > 0
  part <- function(number, from) sub(pattern, paste0("\\", number), lines[from], perl = TRUE)
  text <- split(trimws(part(3, starts | continues)), cumsum(starts)[starts | continues])
  data.frame(
    name = chartr("-", "_", part(1, starts)),
    form = sub("^=", "", part(2, starts)),
    meaning = trimws(vapply(text, paste, "", collapse = " ")),
    row.names = NULL
  )
}

# The words for a user's arguments. Tables among them become files in the folder `scratch`.
option_words <- function(command, arguments, scratch = NULL, clock = NULL) {
  if (length(arguments) > 0 && !all(nzchar(names(arguments) %||% ""))) {
    refuse("Every further argument needs a name. dynglg_options(\"", command, "\") lists them.")
  }
  options <- command_options(command)
  words <- Map(function(name, value) {
    form <- option_form(name, options, command)
    if (length(value) > 0 && !isFALSE(value)) one_option(name, value, form, scratch, clock)
  }, names(arguments), arguments)
  unlist(words, use.names = FALSE)
}

one_option <- function(name, value, form, scratch, clock) {
  option <- paste0("--", chartr("_", "-", name))
  if (isTRUE(value)) {
    return(option)
  }
  if (!nzchar(form) || (is.atomic(value) && anyNA(value))) {
    refuse("`", name, "` must be ", if (nzchar(form)) "free of NA." else "TRUE or FALSE.")
  }
  paste0(option, "=", option_values(value, form, file.path(scratch, name), clock))
}

option_form <- function(name, options, command) {
  if (name %in% options$name && name %in% names(replaced_options)) {
    refuse("In R, `", name, "` is given by ", replaced_options[[name]], ".")
  }
  if (!name %in% options$name) {
    near <- utils::head(agrep(name, options$name, value = TRUE), 3)
    refuse(
      "There is no argument `", name, "`. ",
      if (length(near) > 0) c("Did you mean `", paste(near, collapse = "` or `"), "`? "),
      "dynglg_options(\"", command, "\") lists them."
    )
  }
  options$form[options$name == name]
}

# One text for each time that the option is to be given.
option_values <- function(value, form, stem, clock) {
  if (is.data.frame(value) || inherits(value, "sfc")) {
    return(table_file(value, form, stem))
  }
  if (is.matrix(value)) {
    rows <- apply(value, 1, function(row) paste(as_text(row), collapse = ","))
    return(paste(rows, collapse = ";"))
  }
  if (is.list(value) && !inherits(value, "POSIXlt")) {
    value <- stats::setNames(unlist(lapply(value, as_text)), rep(names(value), lengths(value)))
  }
  text <- if (inherits(value, "POSIXt")) instant_text(value, clock$zone) else as_text(value)
  if (!grepl("FILE|=", form)) {
    return(paste(text, collapse = ","))
  }
  keys <- as_utf8(names(value) %||% "")
  text <- ifelse(startsWith(text, "~"), path.expand(text), text)
  paste0(keys, ifelse(nzchar(keys), "=", ""), text)
}

table_file <- function(value, form, stem) {
  if (grepl("geojson", form) && inherits(value, c("sf", "sfc"))) {
    path <- paste0(stem, ".geojson")
    sf::st_write(sf::st_geometry(value), path, quiet = TRUE)
    return(path)
  }
  write_table(Filter(is.atomic, as.list(value)), paste0(stem, ".csv"))
}
