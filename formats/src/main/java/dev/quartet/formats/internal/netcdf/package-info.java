/** Reads and writes netCDF, the container format of Exodus files. Start with {@code NetCdf}. */
@NullMarked
package dev.quartet.formats.internal.netcdf;

import org.jspecify.annotations.NullMarked;
