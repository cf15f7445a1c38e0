/** Thermoelasticity, static and dynamic. */
@NullMarked
package dev.quartet.physics.mechanics.internal;

import org.jspecify.annotations.NullMarked;
