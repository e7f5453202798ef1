# A fit and its run folder.
#
# A fit holds a copy of the folder's files, so it outlives a temporary folder, moves with saveRDS()
# and stays itself when the folder is overwritten.

# A fit holds no copy of a larger folder that the user chose.
largest_copy_bytes <- 256 * 2^20

# R's one file in a run folder.
design_file <- "r-design.rds"

# Where fits have been unpacked in this R process.
unpacked <- new.env()

dynglg_open <- function(path) {
  folder <- existing_run(path)
  fit <- read_fit(folder)
  warn_of_verdicts(fit)
  fit
}

output_folder <- function(out, prefix) {
  if (is.null(out)) {
    out <- tempfile(prefix, tempdir(check = TRUE))
  } else if (!is.character(out) || length(out) != 1 || is.na(out) || !nzchar(out)) {
    refuse("`out` must be the path of a folder.")
  }
  absolute_path(out)
}

# normalizePath() alone leaves a path relative if it does not exist yet.
absolute_path <- function(path) {
  if (file.exists(path) || dirname(path) == path) {
    normalizePath(path, "/", mustWork = FALSE)
  } else {
    file.path(absolute_path(dirname(path)), basename(path))
  }
}

existing_run <- function(path) {
  if (!is.character(path) || length(path) != 1 || !file.exists(file.path(path, "run.json"))) {
    refuse(deparse1(path), " is not a run folder: it has no run.json. Check the path.")
  }
  absolute_path(path)
}

# Makes a function that stores the design once the command has begun a new run in the folder. Until
# then the folder may hold another run, which the command may yet refuse to replace.
design_keeper <- function(design, folder) {
  manifest <- file.path(folder, "run.json")
  before <- file.mtime(manifest)
  kept <- FALSE
  function() {
    if (!kept && file.exists(manifest) && !identical(file.mtime(manifest), before)) {
      keep_design(design, folder)
      # Only now, so that the call at the command's end makes up for one that was interrupted.
      kept <<- TRUE
    }
  }
}

keep_design <- function(design, folder) {
  design$data_checksum <- read_json(file.path(folder, "run.json"))$data_checksum
  suspendInterrupts(saveRDS(design, file.path(folder, design_file)))
}

read_fit <- function(folder) {
  inside <- function(name) file.path(folder, name)
  read <- function(reader, name) {
    tryCatch(suppressWarnings(reader(inside(name))), error = function(e) {
      refuse(inside(name), " is missing or damaged. dynglg_resume() mends the run or says why not.")
    })
  }
  run <- read(read_json, "run.json")
  if (!isTRUE(run$finished)) {
    refuse("This run has not finished. Continue with: dynglg_resume(", deparse1(folder), ")")
  }
  about <- read(read_json, "data.json")
  design <- if (file.exists(inside(design_file))) readRDS(inside(design_file))
  if (!identical(design$data_checksum, run$data_checksum)) {
    design <- foreign_design(about)
  }
  fit <- list(
    path = folder, run = run, variables = read(read_table, "summary.csv"),
    scores = if (file.exists(inside("scores.csv"))) read_table(inside("scores.csv")),
    holdout = if (file.exists(inside("holdout.csv"))) read_table(inside("holdout.csv")),
    about = about, design = design, files = copy_files(folder)
  )
  if (!is.null(fit$holdout)) fit$holdout <- restore_cells(fit$holdout, fit)
  structure(fit, class = "dynglg")
}

# The run's own files, and none of the user's that lie beside them.
copy_files <- function(folder) {
  names <- c(
    "run.json", "data.json", "data.bin", "summary.csv", "scores.csv", "holdout.csv", "report.html",
    design_file, file.path("chains", list.files(file.path(folder, "chains")))
  )
  sizes <- file.size(file.path(folder, names))
  temporary <- startsWith(folder, normalizePath(tempdir(), "/"))
  if (!temporary && sum(sizes, na.rm = TRUE) > largest_copy_bytes) {
    return(NULL)
  }
  Map(function(name, size) {
    readBin(file.path(folder, name), "raw", size)
  }, names[!is.na(sizes)], sizes[!is.na(sizes)])
}

# A folder that holds this very fit: its own, or else its copy, unpacked.
run_folder <- function(fit) {
  if (!inherits(fit, "dynglg")) {
    refuse("`fit` must come from dynglg() or dynglg_open().")
  }
  key <- paste(run_identity(fit$run), collapse = " ")
  found <- Find(function(folder) holds(folder, fit), c(fit$path, unpacked[[key]]))
  if (!is.null(found)) {
    return(found)
  }
  if (is.null(fit$files)) {
    refuse(
      "This fit is too large to carry its draws, and ", fit$path, " no longer holds them. ",
      "Give the run's folder to dynglg_open()."
    )
  }
  folder <- scratch_folder()
  dir.create(file.path(folder, "chains"))
  for (name in names(fit$files)) writeBin(fit$files[[name]], file.path(folder, name))
  unpacked[[key]] <- folder
  folder
}

holds <- function(folder, fit) {
  all(file.exists(file.path(folder, c("run.json", names(fit$files))))) &&
    identical(run_identity(read_json(file.path(folder, "run.json"))), run_identity(fit$run))
}

# Resuming a finished run changes only its timings and threads.
run_identity <- function(run) {
  run$settings$threads <- NULL
  run[c("finished", "data_checksum", "seed", "draws_per_chain", "min_ess_bulk", "settings")]
}
