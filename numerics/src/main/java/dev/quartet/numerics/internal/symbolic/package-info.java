/** Expression trees, their derivatives, and programs that evaluate them on many points at once. */
@NullMarked
package dev.quartet.numerics.internal.symbolic;

import org.jspecify.annotations.NullMarked;
