/**
 * The commands that the coordinator sends to a subsystem, and the code that carries them out. Start
 * with {@code Command} and {@code SubsystemSolver}.
 */
@NullMarked
package dev.quartet.coordinator.internal.peer;

import org.jspecify.annotations.NullMarked;
