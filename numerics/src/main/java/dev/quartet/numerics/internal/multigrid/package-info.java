/** Algebraic multigrid by smoothed aggregation. */
@NullMarked
package dev.quartet.numerics.internal.multigrid;

import org.jspecify.annotations.NullMarked;
