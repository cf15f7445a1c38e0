/** Krylov methods, and the Jacobi and incomplete LU preconditioners. Start with {@code Krylov}. */
@NullMarked
package dev.quartet.numerics.internal.krylov;

import org.jspecify.annotations.NullMarked;
