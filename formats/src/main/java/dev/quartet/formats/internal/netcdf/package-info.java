/** The containers that Exodus files come in. */
@NullMarked
package dev.quartet.formats.internal.netcdf;

import org.jspecify.annotations.NullMarked;
