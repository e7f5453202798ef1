# Times to the command's text, and back in the class that they came in.
#
# A clock says how a column held its times:
#   prototype  a vector of its class, with no elements
#   zone       for POSIXct, the zone in which the command is told the times
#   of_day     for POSIXct, the time of day that all share, or else midnight
#   digits     for whole numbers, their width, as the command takes 20180301 for a date
# A timeline is the command's account of the times, from data.json.

seconds_per_day <- 86400

clock_of <- function(times, column) {
  times <- plain_times(times, column)
  clock <- list(prototype = times[0])
  distinct <- unique(times[!is.na(times)])
  if (inherits(times, "POSIXct")) {
    # Readings exactly whole days apart are daily, though summer time may move their local date.
    daily <- length(unique(round(as.numeric(distinct)) %% seconds_per_day)) == 1
    shifts <- length(unique(format(distinct, "%T"))) > 1
    clock$zone <- if (daily && shifts) "UTC" else zone_of(times)
    of_day <- unique(format(distinct, "%T", tz = clock$zone))
    clock$of_day <- if (length(of_day) == 1) of_day else "00:00:00"
  } else if (is.numeric(times)) {
    clock$digits <- nchar(as_text(distinct[1]))
  }
  clock
}

# The clock for a run that R did not make.
default_clock <- function(timeline) {
  # The Etc zones count hours westward.
  hours <- timeline$utc_offset / 3600
  zone <- if (hours != 0 && hours == round(hours)) sprintf("Etc/GMT%+d", -hours) else "UTC"
  switch(timeline$unit,
    integer = list(prototype = numeric()),
    second = list(prototype = .POSIXct(numeric(), zone), zone = zone, of_day = "00:00:00"),
    list(prototype = .Date(numeric()))
  )
}

zone_of <- function(times) {
  attr(times, "tzone")[1] %||% ""
}

# Refuses what is no time. Text in the form 2018-03-01 counts as one, since read.csv leaves it so.
plain_times <- function(times, column) {
  if (inherits(times, "POSIXlt")) times <- as.POSIXct(times)
  if (is.factor(times)) times <- as.character(times)
  known <- unique(times[!is.na(times)])
  good <- if (is.character(times)) {
    grepl("^\\d{4}-\\d\\d-\\d\\d$", known)
  } else if (is.numeric(times)) {
    known == round(known)
  } else {
    rep(inherits(times, c("Date", "POSIXct")), length(known))
  }
  if (!all(good)) {
    refuse(
      "The times in column ", quoted(column), " must be Date, POSIXct or whole numbers, and ",
      quoted(known[!good][1]), " is none of these. Convert them, with as.Date() or as.POSIXct()."
    )
  }
  times
}

instant_text <- function(times, zone = NULL) {
  whole <- .POSIXct(round(as.numeric(as.POSIXct(times))), zone %||% zone_of(times))
  sub("(..)$", ":\\1", format(whole, "%Y-%m-%dT%H:%M:%S%z"))
}

# The column to write.
time_cells <- function(times, clock) {
  if (!inherits(times, "POSIXct")) {
    return(times)
  }
  distinct <- unique(times)
  instant_text(distinct, clock$zone)[match(times, distinct)]
}

# Times from the command's labels.
restore_times <- function(labels, clock, timeline) {
  distinct <- unique(labels)
  prototype <- clock$prototype
  times <- if (timeline$unit == "integer") {
    as.vector(as.numeric(distinct), typeof(prototype))
  } else if (inherits(prototype, "POSIXct")) {
    .POSIXct(label_instants(distinct, clock, timeline), attr(prototype, "tzone"))
  } else if (is.numeric(prototype)) {
    as.vector(as.numeric(packed_text(distinct, clock$digits)), typeof(prototype))
  } else if (is.character(prototype)) {
    distinct
  } else {
    structure(as.vector(as.numeric(as.Date(distinct)), typeof(prototype)), class = class(prototype))
  }
  times[match(labels, distinct)]
}

# A label's clock reading, taken as UTC. Labels leave out seconds of zero.
label_reading <- function(labels) {
  whole <- paste0(labels, substring("0000-00-00T00:00:00", nchar(labels) + 1))
  as.POSIXct(whole, "UTC", format = "%Y-%m-%dT%H:%M:%S")
}

label_instants <- function(labels, clock, timeline) {
  if (timeline$unit == "second") {
    as.numeric(label_reading(labels)) - timeline$utc_offset
  } else {
    as.numeric(as.POSIXct(paste(labels, clock$of_day), clock$zone, format = "%Y-%m-%d %H:%M:%S"))
  }
}

# As yyyyddd in seven digits, and otherwise as much of yyyymmddhhmmss as there are digits.
packed_text <- function(labels, digits) {
  substr(format(label_reading(labels), if (digits == 7) "%Y%j" else "%Y%m%d%H%M%S"), 1, digits)
}

# A number that is equal for times in the same step of the timeline.
time_keys <- function(times, clock, timeline) {
  if (is.numeric(times)) {
    return(as.double(times))
  }
  position <- if (timeline$unit == "second") {
    round(as.numeric(as.POSIXct(times, tz = "UTC"))) + timeline$utc_offset
  } else {
    dates <- if (inherits(times, "POSIXct")) local_dates(times, clock) else times
    dates <- as.POSIXlt(as.Date(dates))
    if (timeline$unit == "day") as.numeric(as.Date(dates)) else 12 * (dates$year + 1900) + dates$mon
  }
  (position - timeline$start) %/% timeline$step
}

local_dates <- function(times, clock) {
  format(times, "%Y-%m-%d", tz = clock$zone %||% zone_of(times))
}
