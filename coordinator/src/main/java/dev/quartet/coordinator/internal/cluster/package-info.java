/** Subsystems on other machines, but for the actors that carry their messages. */
@NullMarked
package dev.quartet.coordinator.internal.cluster;

import org.jspecify.annotations.NullMarked;
