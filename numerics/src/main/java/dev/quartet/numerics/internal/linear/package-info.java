/**
 * Chooses and runs a direct or iterative solver for a Jacobian. Start with {@code LinearSolver}.
 */
@NullMarked
package dev.quartet.numerics.internal.linear;

import org.jspecify.annotations.NullMarked;
