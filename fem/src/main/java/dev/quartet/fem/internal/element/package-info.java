/** Reference elements: shapes, shape functions and quadrature. Start with {@code ElementType}. */
@NullMarked
package dev.quartet.fem.internal.element;

import org.jspecify.annotations.NullMarked;
