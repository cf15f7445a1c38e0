/** The matrix product that assembly and the direct solver spend their time in. */
@NullMarked
package dev.quartet.numerics.internal.dense;

import org.jspecify.annotations.NullMarked;
