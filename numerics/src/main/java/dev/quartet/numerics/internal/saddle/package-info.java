/** Block preconditioning of equations with a pressure. */
@NullMarked
package dev.quartet.numerics.internal.saddle;

import org.jspecify.annotations.NullMarked;
