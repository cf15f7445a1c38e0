/** Finds out whether a mesh's quadrature resolves a given function of position. */
@NullMarked
package dev.quartet.model.internal.resolution;

import org.jspecify.annotations.NullMarked;
