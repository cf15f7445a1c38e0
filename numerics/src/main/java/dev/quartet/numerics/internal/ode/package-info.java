/** Stiff ordinary differential equations, many small systems at a time. */
@NullMarked
package dev.quartet.numerics.internal.ode;

import org.jspecify.annotations.NullMarked;
