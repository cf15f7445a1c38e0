/**
 * Turns the equations that a physics has stated into a subsystem with a residual and a Jacobian.
 * Start with {@code EquationsBuilder}, then {@code DiscreteEquations} and {@code FormSubsystem}.
 */
@NullMarked
package dev.quartet.model.internal.discretisation;

import org.jspecify.annotations.NullMarked;
