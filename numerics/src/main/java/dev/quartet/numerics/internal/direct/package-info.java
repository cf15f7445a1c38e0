/** The multifrontal sparse LU factorisation. */
@NullMarked
package dev.quartet.numerics.internal.direct;

import org.jspecify.annotations.NullMarked;
