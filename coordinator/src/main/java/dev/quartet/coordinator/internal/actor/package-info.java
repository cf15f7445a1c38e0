/** The typed actors that own subsystems. All use of Akka is here. */
@NullMarked
package dev.quartet.coordinator.internal.actor;

import org.jspecify.annotations.NullMarked;
