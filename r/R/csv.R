# Values to and from the command's text, which is UTF-8 whatever R's locale and options are.

as_utf8 <- function(text) {
  # The C locale has no encoding to convert from, and its text is most often UTF-8 already.
  if (in_c_locale()) {
    bare <- Encoding(text) == "unknown" & validUTF8(text)
    if (any(bare)) Encoding(text)[bare] <- "UTF-8"
  }
  enc2utf8(text)
}

# In the C locale R would spell other letters as <U+00E9>, but the launcher has Java read UTF-8.
as_argument <- function(text) {
  if (in_c_locale()) Encoding(text) <- "unknown"
  text
}

in_c_locale <- function() {
  Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
}

as_text <- function(values) {
  if (inherits(values, "POSIXt")) {
    instant_text(values)
  } else if (inherits(values, "Date")) {
    format(values, "%Y-%m-%d")
  } else if (is.numeric(values)) {
    number_text(as.double(values))
  } else {
    as_utf8(as.character(values))
  }
}

# Fifteen digits where they read back exactly, so that a number from a file is written as it stood.
number_text <- function(numbers) {
  text <- rep(NA_character_, length(numbers))
  known <- which(!is.na(numbers))
  text[known] <- sprintf("%.15g", numbers[known])
  inexact <- known[as.numeric(text[known]) != numbers[known]]
  text[inexact] <- sprintf("%.17g", numbers[inexact])
  text
}

# The command puts an apostrophe before text that a spreadsheet would run, and drops it on reading.
formula_start <- "[' ]*[-=+@\t\r]"

cell_text <- function(values, decimal = ".") {
  distinct <- unique(values)
  text <- as_text(distinct)
  if (!is.numeric(values)) {
    text <- sub(paste0("^(?=", formula_start, ")"), "'", text, perl = TRUE)
  } else if (decimal != ".") {
    text <- chartr(".", decimal, text)
  }
  if (!is.numeric(values) || decimal != ".") {
    text <- paste0("\"", gsub("\"", "\"\"", text, fixed = TRUE), "\"")
  }
  text[is.na(distinct)] <- ""
  text[match(values, distinct)]
}

# Writes a named list of columns, and gives the path.
write_table <- function(columns, path, decimal = ".") {
  rows <- do.call(paste, c(lapply(unname(columns), cell_text, decimal), sep = ","))
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(c(paste(cell_text(names(columns)), collapse = ","), rows), connection, useBytes = TRUE)
  path
}

# The columns that stay text even if they look like numbers, as the site 007 does.
text_columns <- c("site", "period", "label", "variable", "model")

read_table <- function(path) {
  table <- utils::read.csv(
    path,
    colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8"
  )
  table[] <- Map(function(name, text) {
    if (name %in% text_columns) {
      sub(paste0("^'(?=", formula_start, ")"), "", text, perl = TRUE)
    } else if (all(text %in% c("true", "false"))) {
      text == "true"
    } else if (all(text == "NA")) {
      rep(NA_real_, length(text))
    } else {
      values <- utils::type.convert(text, as.is = TRUE)
      if (is.integer(values)) as.double(values) else values
    }
  }, names(table), table)
  table
}

read_json <- function(path) {
  jsonlite::read_json(path, simplifyVector = TRUE, bigint_as_char = TRUE)
}

# A new temporary folder, which the caller removes.
scratch_folder <- function() {
  path <- tempfile("dynglg-", tempdir(check = TRUE))
  dir.create(path)
  normalizePath(path, "/")
}
