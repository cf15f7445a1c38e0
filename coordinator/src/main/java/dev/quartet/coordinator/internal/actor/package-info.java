/**
 * The Akka Typed actors of a run and of a node. No other package uses Akka. Start with {@code
 * RunGuardian}, and for a node with {@code NodeGuardian}.
 */
@NullMarked
package dev.quartet.coordinator.internal.actor;

import org.jspecify.annotations.NullMarked;
