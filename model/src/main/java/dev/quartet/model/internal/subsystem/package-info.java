/** The contract between a subsystem and the coordinator that steps it. */
@NullMarked
package dev.quartet.model.internal.subsystem;

import org.jspecify.annotations.NullMarked;
