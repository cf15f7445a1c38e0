/** Finding the cells that lie at or near a point. */
@NullMarked
package dev.quartet.fem.internal.search;

import org.jspecify.annotations.NullMarked;
