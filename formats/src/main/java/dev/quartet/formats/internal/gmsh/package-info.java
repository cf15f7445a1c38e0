/** Gmsh's mesh files, versions 2.2 and 4.1, as text or binary. Start with {@code GmshReader}. */
@NullMarked
package dev.quartet.formats.internal.gmsh;

import org.jspecify.annotations.NullMarked;
