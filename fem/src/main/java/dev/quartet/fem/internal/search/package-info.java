/** Finds the cells at or near a point. Start with {@code Locator}. */
@NullMarked
package dev.quartet.fem.internal.search;

import org.jspecify.annotations.NullMarked;
