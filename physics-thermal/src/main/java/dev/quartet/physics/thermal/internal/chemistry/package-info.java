/** Materials that react, with their composition kept at the integration points. */
@NullMarked
package dev.quartet.physics.thermal.internal.chemistry;

import org.jspecify.annotations.NullMarked;
