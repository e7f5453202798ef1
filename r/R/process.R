# Runs the command as a child process, and relays what it says.

# The command's exit statuses.
status_done <- 0
status_bad_input <- 2
status_not_converged <- 3

# A little over the ten seconds that the command gives its chains to save themselves.
grace_ms <- 12000

# The longest time between calls of `watch`. A new line or an interrupt ends the wait at once.
poll_ms <- 500

# Runs a subcommand, and gives the lines of its standard output.
#
# words      the arguments, as the command takes them
# translate  puts a line of the command's in R's terms
# quiet      whether to drop the progress and the notes
# watch      is called now and then while the command runs, and once after it has ended
run_command <- function(words, translate = translator(), quiet = FALSE, watch = function() NULL) {
  # R makes an argument at its first use, and `watch` may note the state of things before the start.
  force(watch)
  output <- tempfile("dynglg-output-")
  child <- start_process(c(launcher(), words), output)
  on.exit({
    stop_process(child)
    watch()
    unlink(output)
  })
  said <- character()
  while (child$is_incomplete_error()) {
    child$poll_io(poll_ms)
    for (line in as_utf8(child$read_error_lines())) {
      said <- c(said, line)
      if (!quiet && is_progress(said)) message(translate(line))
    }
    watch()
  }
  child$wait()
  printed <- readLines(output, encoding = "UTF-8", warn = FALSE)
  conclude(child$get_exit_status(), said, printed, translate)
  printed
}

start_process <- function(words, output) {
  # processx draws a random name for its child, which must not move the user's stream.
  seed <- globalenv()$.Random.seed
  if (!is.null(seed)) on.exit(assign(".Random.seed", seed, envir = globalenv()))
  processx::process$new(
    words[1], as_argument(words[-1]),
    stdout = output, stderr = "|", encoding = "UTF-8", windows_hide_window = TRUE
  )
}

# On SIGTERM the command saves every chain. Windows has no such signal, so a run resumes there from
# its last checkpoint.
stop_process <- function(child) {
  if (child$is_alive() && !on_windows()) {
    child$signal(tools::SIGTERM)
    child$wait(grace_ms)
  }
  child$kill()
}

# Whether the last of these lines is for showing at once. Warnings and errors become conditions
# when the command ends, and the files that it says it wrote are mostly temporary.
is_progress <- function(said) {
  !any(startsWith(said, "Error: ")) && !grepl("^Warning: |\\bWrote .* s\\.$", said[length(said)])
}

conclude <- function(status, said, printed, translate) {
  for (line in said[startsWith(said, "Warning: ")]) {
    caution(translate(sub("^Warning: ", "", line)))
  }
  if (status %in% c(status_done, status_not_converged)) {
    return(invisible())
  }
  explained <- cumsum(startsWith(said, "Error: ")) > 0
  # The command's pointer to its own help is of no use in R.
  lines <- grep("--help' lists the options", said[explained], value = TRUE, invert = TRUE)
  # When Java itself fails, the cause comes before its own error line, if it gives one.
  if (length(lines) == 0 || grepl("Java Virtual Machine", lines[1], fixed = TRUE)) {
    lines <- c(paste0("Java stopped with status ", status, "."), utils::tail(c(printed, said), 5))
  }
  fail(
    paste(translate(sub("^Error: ", "", lines)), collapse = "\n"),
    class = if (status == status_bad_input) "dynglg_input_error"
  )
}
