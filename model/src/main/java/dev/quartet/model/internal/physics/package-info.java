/** What a physics implements, and what it is given to state its equations with. */
@NullMarked
package dev.quartet.model.internal.physics;

import org.jspecify.annotations.NullMarked;
