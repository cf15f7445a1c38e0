/** Turns the tree of a case into subsystems, wires and stages that are ready to run. */
@NullMarked
package dev.quartet.model.internal.setup;

import org.jspecify.annotations.NullMarked;
