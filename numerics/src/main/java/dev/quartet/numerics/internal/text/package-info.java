/** Numbers as messages show them. */
@NullMarked
package dev.quartet.numerics.internal.text;

import org.jspecify.annotations.NullMarked;
