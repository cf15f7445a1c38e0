/** Reference elements: shapes, bases and quadrature. */
@NullMarked
package dev.quartet.fem.internal.element;

import org.jspecify.annotations.NullMarked;
