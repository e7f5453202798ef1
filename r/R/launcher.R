# How the command is started. tools/bundle puts it in the package, laid out as in the archive.

command_file <- function(...) {
  path <- system.file("command", ..., package = "dynglg")
  if (!nzchar(path)) {
    fail("This installation lacks the dynglg command. Install the package again.")
  }
  path
}

on_windows <- function() {
  .Platform$OS.type == "windows"
}

# The program and its first arguments. Where there is a shell, the command's own launcher checks
# Java and keeps the class archive that shortens its start.
launcher <- function() {
  if (on_windows()) java_launcher() else c("/bin/sh", command_file("bin", "dynglg"))
}

# Starts Java itself, since a batch file would interpret the punctuation in users' names.
java_launcher <- function() {
  c(
    find_java(),
    paste0("@", command_file("config", "jvm.options")),
    scan(text = Sys.getenv("DYNGLG_OPTS"), what = "", quote = "", quiet = TRUE),
    "-jar", command_file("lib", "dynglg.jar")
  )
}

find_java <- function() {
  remedy <- "Install Java 17 or later, and put it on the PATH or name its folder in JAVA_HOME."
  name <- if (on_windows()) "java.exe" else "java"
  home <- Sys.getenv("JAVA_HOME")
  java <- if (nzchar(home)) file.path(home, "bin", name) else unname(Sys.which(name))
  if (!file.exists(java)) {
    fail("Java was not found", if (nzchar(home)) c(" in JAVA_HOME, ", home), ". ", remedy)
  }
  # -fullversion answers without starting a JVM.
  answer <- suppressWarnings(system2(java, "-fullversion", stdout = TRUE, stderr = TRUE))
  version <- sub('.*version "([^"]*)".*', "\\1", grep('version "[0-9]', answer, value = TRUE))
  if (length(version) == 0) {
    fail(java, " does not run. ", remedy)
  }
  if (as.integer(sub("[^0-9].*", "", version[1])) < 17) {
    fail(java, " is Java ", version[1], ", which is too old. ", remedy)
  }
  java
}
