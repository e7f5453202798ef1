"""Prints, for each EPSG system, points of its area of use as PROJ places them: code lon lat x y."""

import math

from osgeo import gdal, osr

SHARES = ((0.5, 0.5), (0.2, 0.8), (0.8, 0.2))
KINDS = (osr.OSR_CRS_TYPE_PROJECTED, osr.OSR_CRS_TYPE_GEOGRAPHIC_2D)


def system(code):
    found = osr.SpatialReference()
    found.ImportFromEPSG(code)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


gdal.PushErrorHandler("CPLQuietErrorHandler")
degrees = system(4326)
for info in osr.GetCRSInfoListFromDatabase("EPSG"):
    if info.type in KINDS and info.bbox_valid and not info.deprecated:
        transform = osr.CreateCoordinateTransformation(degrees, system(int(info.code)))
        width = (info.east_lon_degree - info.west_lon_degree) % 360 or 360
        height = info.north_lat_degree - info.south_lat_degree
        for across, up in SHARES if transform else ():
            lon = (info.west_lon_degree + across * width + 180) % 360 - 180
            lat = info.south_lat_degree + up * height
            x, y, _ = transform.TransformPoint(lon, lat)
            if math.isfinite(x):
                print(info.code, lon, lat, x, y)
