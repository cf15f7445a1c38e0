/**
 * Numbers, expressions, tables and values by region, as users write them. Start with {@code
 * ValueReader}.
 */
@NullMarked
package dev.quartet.model.internal.value;

import org.jspecify.annotations.NullMarked;
