/**
 * Subsystems that supply fields without solving equations, and the adapter for plug-ins. {@code
 * PrescribedMotion} is the shortest.
 */
@NullMarked
package dev.quartet.model.internal.builtin;

import org.jspecify.annotations.NullMarked;
