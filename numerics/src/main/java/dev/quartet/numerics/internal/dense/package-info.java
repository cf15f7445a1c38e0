/**
 * The dense matrix product and array loops in which assembly and the direct solver spend their
 * time. Start with {@code DenseKernel}.
 */
@NullMarked
package dev.quartet.numerics.internal.dense;

import org.jspecify.annotations.NullMarked;
