/** The threads that numerical work is spread over. */
@NullMarked
package dev.quartet.numerics.internal.parallel;

import org.jspecify.annotations.NullMarked;
