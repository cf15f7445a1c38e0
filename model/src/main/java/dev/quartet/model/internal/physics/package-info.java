/**
 * The physics API: what a physics implements, and what it is given. Start with {@code Physics},
 * then {@code Equations}.
 */
@NullMarked
package dev.quartet.model.internal.physics;

import org.jspecify.annotations.NullMarked;
