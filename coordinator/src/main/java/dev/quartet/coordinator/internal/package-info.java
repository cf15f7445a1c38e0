/**
 * Runs a case that has been set up, on one machine or several. Start with {@code Run}; {@code
 * NodeService} is the main loop of a node.
 */
@NullMarked
package dev.quartet.coordinator.internal;

import org.jspecify.annotations.NullMarked;
