# Sites and their coordinates, from two columns or from sf points.

wgs84 <- 4326

usual_coords <- list(
  c("lon", "lat"), c("longitude", "latitude"), c("long", "lat"), c("lng", "lat"),
  c("x", "y"), c("easting", "northing"), c("utmx", "utmy")
)

# The columns that an argument names or, if it is NULL, the first of the usual ones.
find_columns <- function(data, given, usual, argument) {
  if (is.null(given)) {
    found <- Find(function(names) all(names %in% tolower(names(data))), usual)
    if (is.null(found)) {
      refuse("Give `", argument, "`. The columns of `data` are ", quoted(names(data)), ".")
    }
    return(names(data)[match(found, tolower(names(data)))])
  }
  if (inherits(given, "formula")) given <- all.vars(given)
  count <- length(usual[[1]])
  if (!is.character(given) || length(given) != count) {
    refuse("`", argument, "` must name ", c("one column", "two columns")[count], " of `data`.")
  }
  if (!all(given %in% names(data))) {
    refuse(
      "`data` has no column ", quoted(setdiff(given, names(data))), ", which `", argument,
      "` names. Its columns are ", quoted(names(data)), "."
    )
  }
  given
}

# Where the coordinates are (`coords`), whether they are degrees (`lonlat`), and any system
# (`crs` as WKT, and `epsg`).
geometry_of <- function(data, coords, lonlat) {
  if (inherits(data, "sf") && is.null(coords)) {
    return(geometry_of_points(data, lonlat))
  }
  coords <- find_columns(data, coords, usual_coords, "coords")
  named <- function(names) grepl("lon|lng", tolower(names[1])) && grepl("lat", tolower(names[2]))
  if (named(rev(coords))) coords <- rev(coords)
  list(coords = coords, lonlat = lonlat %||% named(coords))
}

geometry_of_points <- function(data, lonlat) {
  crs <- sf::st_crs(data)
  lonlat <- if (is.na(crs)) isTRUE(lonlat) else isTRUE(sf::st_is_longlat(crs))
  coords <- if (lonlat) c("lon", "lat") else c("x", "y")
  # A column that has such a name stays the user's.
  coords <- utils::tail(make.unique(c(names(data), coords)), 2)
  list(coords = coords, lonlat = lonlat, crs = if (!is.na(crs)) crs$wkt, epsg = crs$epsg)
}

# A plain data frame, in which sf points have become the fit's coordinate columns.
flatten_points <- function(data, geometry, argument) {
  if (!inherits(data, "sf")) {
    return(as.data.frame(data))
  }
  points <- sf::st_geometry(data)
  if (!all(sf::st_is(points, "POINT"))) {
    refuse("`", argument, "` must hold points. sf::st_centroid() makes them of other shapes.")
  }
  crs <- crs_of(geometry)
  if (!is.na(sf::st_crs(points)) && !is.na(crs)) {
    if (sf::st_crs(points) != crs) points <- sf::st_transform(points, crs)
  } else if (!geometry$lonlat && isTRUE(sf::st_is_longlat(points))) {
    refuse("`", argument, "` is in degrees, but the fit's coordinates are planar. Project it.")
  }
  flat <- as.data.frame(sf::st_drop_geometry(data))
  flat[geometry$coords] <- as.data.frame(sf::st_coordinates(points))[1:2]
  flat
}

crs_of <- function(geometry) {
  sf::st_crs(geometry$crs %||% if (geometry$lonlat) wgs84 else NA)
}

# The options of a prediction, with shapes moved to the fit's coordinate system, and that system
# named if a map or a GIS's file may need it.
in_system <- function(options, geometry, writes) {
  options <- lapply(options, function(value) {
    movable <- inherits(value, c("sf", "sfc")) && !is.na(sf::st_crs(value))
    if (movable && !is.na(crs_of(geometry))) sf::st_transform(value, crs_of(geometry)) else value
  })
  mapped <- writes || any(c("map", "gis", "boundary", "raster") %in% names(options))
  if (mapped && !"crs" %in% names(options) && isTRUE(geometry$epsg != wgs84)) {
    options$crs <- paste0("EPSG:", geometry$epsg)
  }
  options
}

# The command's table as sf points, in the system of `like`.
as_points <- function(table, geometry, like) {
  coords <- if (geometry$lonlat) c("lon", "lat") else c("x", "y")
  crs <- if (is.na(crs_of(geometry))) sf::st_crs(like) else crs_of(geometry)
  points <- sf::st_as_sf(table, coords = coords, crs = crs, remove = FALSE)
  if (is.na(sf::st_crs(like))) points else sf::st_transform(points, sf::st_crs(like))
}

# The command ignores letter case and spacing in the name of a site.
site_keys <- function(sites) {
  distinct <- unique(sites)
  tolower(trimws(gsub("[\\h\\v]+", " ", as_text(distinct), perl = TRUE)))[match(sites, distinct)]
}

# Sites from the command's names: the user's own values, if every name is one of them.
restore_sites <- function(names, originals) {
  position <- match(site_keys(names), site_keys(originals))
  if (anyNA(position)) names else originals[position]
}
