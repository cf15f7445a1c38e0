/** The coupling schemes: staggered, iterated and fully coupled. Start with {@code Scheme}. */
@NullMarked
package dev.quartet.coordinator.internal.scheme;

import org.jspecify.annotations.NullMarked;
