/**
 * Sparse matrices and their patterns. Start with {@code SparseMatrix}; {@code Triplets} builds one.
 */
@NullMarked
package dev.quartet.numerics.internal.sparse;

import org.jspecify.annotations.NullMarked;
