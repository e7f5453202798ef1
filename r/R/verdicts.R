# The command's two verdicts, on convergence and on the fit, in words.

convergence_line <- function(run) {
  sprintf(
    "%s: least bulk ESS %.0f (target %.0f), largest R-hat %.3f, in %d chains of %d draws.",
    if (run$converged) "Converged" else "Not converged",
    floor(run$min_ess_bulk %||% NA), run$settings$target_ess, run$max_rhat %||% NA_real_,
    run$settings$chains, run$draws_per_chain
  )
}

failed_checks <- function(run) {
  checks <- run$fit_checks
  failed <- which(checks$passed %in% FALSE)
  translator()(as.character((checks$message %||% checks$name)[failed]))
}

verdict_lines <- function(run) {
  failed <- failed_checks(run)
  c(
    convergence_line(run),
    if (isTRUE(run$divergences > 0)) paste("Divergent transitions:", run$divergences),
    if (length(failed) > 0) {
      paste("Failed check of fit:", failed)
    } else if (NROW(run$fit_checks) > 0) {
      paste0("Checks of fit passed: ", paste(run$fit_checks$name, collapse = ", "), ".")
    }
  )
}

warn_of_verdicts <- function(fit, advice = "  Draw more with dynglg_resume().") {
  if (!fit$run$converged) {
    lines <- c(convergence_line(fit$run), advice)
    caution(paste(lines, collapse = "\n"), class = "dynglg_convergence_warning")
  }
  for (failure in failed_checks(fit$run)) {
    caution("Failed check of fit: ", failure, class = "dynglg_fit_warning")
  }
}
