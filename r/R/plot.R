# Plots of the command's summaries and draws. The report has more.

plot.dynglg <- function(x, type = c("estimates", "trace"), variables = NULL, ...) {
  panels <- if (match.arg(type) == "trace") trace_panels(x, variables) else estimate_panels(x)
  # More panels than this to a page leave no room inside their margins.
  most <- 9
  old <- graphics::par(
    mfrow = grDevices::n2mfrow(min(length(panels), most)),
    mar = c(3, 3, 2, 1), mgp = c(1.8, 0.6, 0), font.main = 1
  )
  on.exit(graphics::par(old))
  if (length(panels) > most && grDevices::dev.interactive()) {
    asked <- grDevices::devAskNewPage(TRUE)
    on.exit(grDevices::devAskNewPage(asked), add = TRUE)
  }
  for (panel in panels) panel()
  invisible(x)
}

ink <- "#1f5a96"
band_ink <- "#c6d9ec"

# Each panel is a function that draws it.
estimate_panels <- function(fit) {
  theta <- family_of(fit, "theta")
  panels <- lapply(split(theta, theta$column), function(series) {
    function() time_panel(series, series$term[1], "coefficient of the mean", 0)
  })
  times <- family_of(fit, "time_factor")
  sites <- family_of(fit, "site_factor")
  levels <- family_of(fit, "level")
  c(
    panels,
    if (nrow(levels) > 0) function() site_panel(levels, "Site levels", "level", 0),
    if (nrow(times) > 0) function() time_panel(times, "Spread over time", "relative sd", 1),
    if (nrow(sites) > 0) function() site_panel(sites, "Spread over sites", "relative sd", 1)
  )
}

time_panel <- function(series, title, unit, reference) {
  time <- if (is.character(series$time)) as.Date(series$time) else series$time
  graphics::plot(
    time, series$q50,
    type = "n", ylim = range(series$q2.5, series$q97.5), xlab = "", ylab = unit, main = title
  )
  graphics::polygon(
    c(time, rev(time)), c(series$q2.5, rev(series$q97.5)),
    col = band_ink, border = NA
  )
  graphics::abline(h = reference, lty = 3)
  graphics::lines(time, series$q50, col = ink)
}

site_panel <- function(sites, title, unit, reference) {
  sites <- sites[order(sites$q50), ]
  rank <- seq_len(nrow(sites))
  graphics::plot(
    rank, sites$q50,
    type = "n", ylim = range(sites$q2.5, sites$q97.5), xaxt = "n", xlab = "", ylab = unit,
    main = title
  )
  ends <- c(1, nrow(sites))
  graphics::axis(1, at = ends, labels = FALSE)
  size <- graphics::par("cex")
  graphics::mtext(sites$label[ends], 1, line = 0.6, at = ends, adj = 0:1, cex = size)
  graphics::segments(rank, sites$q2.5, rank, sites$q97.5, col = band_ink, lwd = 2)
  graphics::abline(h = reference, lty = 3)
  graphics::points(rank, sites$q50, pch = 20, cex = 0.7, col = ink)
}

trace_panels <- function(fit, variables) {
  scalars <- grep("[", fit$variables$variable, fixed = TRUE, invert = TRUE, value = TRUE)
  draws <- read_draws(fit, variables = variables %||% scalars)$values
  colours <- grDevices::hcl.colors(dim(draws)[2], "Dark 3", alpha = 0.7)
  lapply(dimnames(draws)[[3]], function(name) {
    function() {
      graphics::matplot(
        draws[, , name],
        type = "l", lty = 1, col = colours, xlab = "draw", ylab = "", main = name
      )
    }
  })
}
