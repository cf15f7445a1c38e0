/**
 * The stepping algorithm: stages, steady strategies, time integration and step-size control. Start
 * with {@code Coordinator}.
 */
@NullMarked
package dev.quartet.coordinator.internal.stepping;

import org.jspecify.annotations.NullMarked;
