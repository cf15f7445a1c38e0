/**
 * Vectors, linear operators and the layout of unknowns. It lies below every solver. Start with
 * {@code Vectors} and {@code Segment}.
 */
@NullMarked
package dev.quartet.numerics.internal.algebra;

import org.jspecify.annotations.NullMarked;
