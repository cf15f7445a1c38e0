/** Fill-reducing orderings for the sparse direct solver. Start with {@code NestedDissection}. */
@NullMarked
package dev.quartet.numerics.internal.ordering;

import org.jspecify.annotations.NullMarked;
