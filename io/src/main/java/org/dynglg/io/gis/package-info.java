/**
 * What a GIS reads and writes: coordinate systems, GeoJSON regions and GeoTIFF rasters. Each
 * library is used by one class, so that a command which needs none loads none.
 */
@Internal
@NullMarked
package org.dynglg.io.gis;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
