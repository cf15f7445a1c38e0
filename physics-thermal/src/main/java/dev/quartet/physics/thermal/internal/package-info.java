/** Heat in fluids and solids. */
@NullMarked
package dev.quartet.physics.thermal.internal;

import org.jspecify.annotations.NullMarked;
