/**
 * Estimates whether the quadrature of a mesh resolves a function of position. Start with {@code
 * QuadratureError}.
 */
@NullMarked
package dev.quartet.model.internal.resolution;

import org.jspecify.annotations.NullMarked;
