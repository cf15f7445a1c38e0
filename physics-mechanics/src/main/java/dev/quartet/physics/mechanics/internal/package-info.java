/**
 * Linear thermoelasticity, static and dynamic. Start with {@code Mechanics}, which has the weak
 * form.
 */
@NullMarked
package dev.quartet.physics.mechanics.internal;

import org.jspecify.annotations.NullMarked;
