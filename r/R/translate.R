# The command's messages in R's terms.

# Makes the function that rewrites lines. `tables` names the files that R wrote by the arguments
# that they came from. `run` is the R code that stands for a run folder.
translator <- function(tables = character(), run = "fit") {
  function(lines) {
    for (name in names(tables)) {
      lines <- gsub(tables[[name]], paste0("`", name, "`"), lines, fixed = TRUE)
    }
    if (length(tables) > 0) {
      # A file's first row is its header. Quoted text is the user's.
      lines <- rewrite(lines, "'[^']*'(*SKIP)(*FAIL)|(?<=\\brow )\\d+", function(row) {
        as_text(as.numeric(row) - 1)
      })
    }
    translate_options(translate_commands(lines, run))
  }
}

rewrite <- function(lines, pattern, replacement) {
  found <- gregexpr(pattern, lines, perl = TRUE)
  regmatches(lines, found) <- lapply(regmatches(lines, found), function(matches) {
    vapply(matches, replacement, "")
  })
  lines
}

translate_commands <- function(lines, run) {
  # A path in the shell's quotes or bare, and then any options with their numbers.
  resume <- "dynglg resume (?:(?:'[^']*'|\\\\')+|\\S+)(?: --[a-z-]+ \\d+)*"
  lines <- rewrite(lines, resume, function(command) {
    given <- regmatches(command, gregexpr("(?<= --)[a-z-]+ \\d+(?= --|$)", command, perl = TRUE))
    arguments <- c(run, sub(" ", " = ", chartr("-", "_", given[[1]])))
    paste0("dynglg_resume(", paste(arguments, collapse = ", "), ")")
  })
  phrases <- c(
    "a file of" = "a data frame of", "--where COL=VALUE" = "--where",
    "'dynglg resume'" = "dynglg_resume()", "'dynglg diagnose'" = "summary()",
    "'dynglg check'" = "summary(data)", "'dynglg compare'" = "dynglg_compare()"
  )
  for (phrase in names(phrases)) {
    lines <- gsub(phrase, phrases[[phrase]], lines, fixed = TRUE)
  }
  gsub("DYNGLG_OPTS=(-Xmx\\w+)", "Sys.setenv(DYNGLG_OPTS = \"\\1\")", lines)
}

translate_options <- function(lines) {
  if (!any(grepl("--", lines, fixed = TRUE))) {
    return(lines)
  }
  options <- do.call(rbind, lapply(c("fit", "predict", "compare", "export"), command_options))
  lines <- gsub("option '(--[a-z-]+)'", "\\1", lines)
  rewrite(lines, "(?<![\\w'-])--[a-z][a-z0-9-]*(?: \\w+(?:[.,:]\\w+)*)?", function(text) {
    translate_option(text, options)
  })
}

# `text` is an option and the word after it, which may be its value or only the sentence going on.
translate_option <- function(text, options) {
  name <- chartr("-", "_", sub("^--(\\S+).*", "\\1", text))
  rest <- sub("^\\S+", "", text)
  word <- trimws(rest)
  option <- options[match(name, options$name), ]
  if (is.na(option$name)) {
    text
  } else if (name %in% names(replaced_options)) {
    paste0(replaced_options[[name]], rest)
  } else if (!nzchar(option$form)) {
    paste0("`", name, " = TRUE`", rest)
  } else if (grepl("^[0-9.]+$", word)) {
    paste0("`", name, " = ", word, "`")
  } else if (grepl("^[0-9]", word) || word %in% option_choices(option)) {
    paste0("`", name, " = \"", word, "\"`")
  } else {
    paste0("`", name, "`", rest)
  }
}

# The words that an option takes: from its form, as in log|sqrt, or from a meaning that lists them.
option_choices <- function(option) {
  listed <- grepl("^\\w+( \\(default\\))?, ", option$meaning)
  items <- if (listed) strsplit(option$meaning, ",? or |, ")[[1]]
  c(strsplit(option$form, "|", fixed = TRUE)[[1]], sub("\\W.*", "", items))
}
