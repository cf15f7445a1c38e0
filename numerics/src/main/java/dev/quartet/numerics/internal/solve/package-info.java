/**
 * Krylov and Newton iterations, and the unit-free measures that decide when they have converged.
 */
@NullMarked
package dev.quartet.numerics.internal.solve;

import org.jspecify.annotations.NullMarked;
