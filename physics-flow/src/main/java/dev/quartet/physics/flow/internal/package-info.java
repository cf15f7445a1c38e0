/**
 * Incompressible flow, free or in porous media. Start with {@code Flow}, which has the weak form.
 */
@NullMarked
package dev.quartet.physics.flow.internal;

import org.jspecify.annotations.NullMarked;
