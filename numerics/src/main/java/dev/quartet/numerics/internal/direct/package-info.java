/** The sparse direct solver: a multifrontal LU factorisation. Start with {@code MultifrontalLu}. */
@NullMarked
package dev.quartet.numerics.internal.direct;

import org.jspecify.annotations.NullMarked;
