/**
 * Parallel loops whose results do not depend on the number of threads. Start with {@code Workers}.
 */
@NullMarked
package dev.quartet.numerics.internal.parallel;

import org.jspecify.annotations.NullMarked;
