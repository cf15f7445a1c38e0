/** Elimination orders that keep the factors of a sparse matrix small. */
@NullMarked
package dev.quartet.numerics.internal.ordering;

import org.jspecify.annotations.NullMarked;
