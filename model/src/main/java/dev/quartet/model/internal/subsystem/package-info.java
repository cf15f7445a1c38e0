/**
 * The contract between a subsystem and the coordinator that steps it. Start with {@code Subsystem}.
 */
@NullMarked
package dev.quartet.model.internal.subsystem;

import org.jspecify.annotations.NullMarked;
