/**
 * Integrates many small, stiff systems of ordinary differential equations at once. Start with
 * {@code Rosenbrock}.
 */
@NullMarked
package dev.quartet.numerics.internal.ode;

import org.jspecify.annotations.NullMarked;
