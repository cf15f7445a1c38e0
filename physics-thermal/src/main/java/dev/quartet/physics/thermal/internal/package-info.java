/**
 * Heat transfer in fluids and solids, and enclosure radiation. Start with {@code Heat} and {@code
 * Radiation}, which have the weak forms.
 */
@NullMarked
package dev.quartet.physics.thermal.internal;

import org.jspecify.annotations.NullMarked;
