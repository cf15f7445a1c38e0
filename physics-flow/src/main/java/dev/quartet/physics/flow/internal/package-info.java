/** Incompressible flow. */
@NullMarked
package dev.quartet.physics.flow.internal;

import org.jspecify.annotations.NullMarked;
