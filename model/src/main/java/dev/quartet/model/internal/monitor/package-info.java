/**
 * Postprocessors: monitors, boundary fluxes and conservation budgets. Start with {@code Monitor}.
 */
@NullMarked
package dev.quartet.model.internal.monitor;

import org.jspecify.annotations.NullMarked;
