/** Newton's method, its variants and its convergence tests. Start with {@code Newton}. */
@NullMarked
package dev.quartet.numerics.internal.nonlinear;

import org.jspecify.annotations.NullMarked;
