# pkgbuild runs this in the clone, before R CMD build copies the package away from the Java sources.
if (system2("sh", "tools/bundle") != 0) {
  stop("The dynglg command could not be built. That needs sh, a JDK (17 or later) and Maven.")
}
