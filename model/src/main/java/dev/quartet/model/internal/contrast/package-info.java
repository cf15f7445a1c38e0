/**
 * Keeps solutions and fluxes accurate where conductivities differ by many orders of magnitude.
 * Start with {@code HighContrast}.
 */
@NullMarked
package dev.quartet.model.internal.contrast;

import org.jspecify.annotations.NullMarked;
