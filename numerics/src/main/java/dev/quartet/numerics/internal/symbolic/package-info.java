/**
 * Symbolic expressions, their derivatives, and programs that evaluate them at many points at once.
 * Start with {@code Expression}, then {@code Program}.
 */
@NullMarked
package dev.quartet.numerics.internal.symbolic;

import org.jspecify.annotations.NullMarked;
