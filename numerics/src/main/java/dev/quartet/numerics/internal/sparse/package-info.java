/** Sparse matrices and the flat containers that they are built from. */
@NullMarked
package dev.quartet.numerics.internal.sparse;

import org.jspecify.annotations.NullMarked;
