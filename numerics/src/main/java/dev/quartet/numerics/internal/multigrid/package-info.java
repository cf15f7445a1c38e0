/** Algebraic multigrid by smoothed aggregation. Start with {@code Multigrid}. */
@NullMarked
package dev.quartet.numerics.internal.multigrid;

import org.jspecify.annotations.NullMarked;
