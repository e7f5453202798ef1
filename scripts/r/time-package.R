# For scripts/bench-r-package. Arguments: a CSV file, R code for the model, and how many fits.
arguments <- commandArgs(TRUE)
data <- read.csv(arguments[1], colClasses = c(date = "Date"))
model <- eval(str2lang(paste0("list(", arguments[2], ")")))
now <- function() proc.time()[["elapsed"]]
cpu <- function() sum(proc.time()[c("user.self", "sys.self")])

# The child's life runs from when processx has started it until R has seen it end.
marks <- new.env()
start_process <- dynglg:::start_process
conclude <- dynglg:::conclude
assignInNamespace("start_process", ns = "dynglg", function(...) {
  on.exit(marks$started <- now())
  start_process(...)
})
assignInNamespace("conclude", ns = "dynglg", function(...) {
  marks$ended <- now()
  conclude(...)
})

# The first fit also loads jsonlite and processx, and its child makes the class archive.
times <- t(sapply(seq_len(as.integer(arguments[3])), function(seed) {
  start <- c(now(), cpu())
  suppressWarnings(suppressMessages(
    do.call(dynglg::dynglg, c(model, data = quote(data), seed = seed))
  ))
  before <- marks$started - start[1]
  after <- now() - marks$ended
  c(
    child = marks$ended - marks$started, r_before = before, r_after = after,
    r_added = before + after, r_cpu = cpu() - start[2]
  )
}))
cat(nrow(data), "rows. Seconds for each fit; r_cpu includes relaying the progress.\n")
print(round(as.data.frame(times), 2))
