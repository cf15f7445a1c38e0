/** Numbers, expressions, tables and values by region, as users write them. */
@NullMarked
package dev.quartet.model.internal.value;

import org.jspecify.annotations.NullMarked;
