/** Krylov methods, and the preconditioners that need no factorisation in full. */
@NullMarked
package dev.quartet.numerics.internal.krylov;

import org.jspecify.annotations.NullMarked;
