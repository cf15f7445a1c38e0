/** Formats numbers for messages. Start with {@code Numbers}. */
@NullMarked
package dev.quartet.numerics.internal.text;

import org.jspecify.annotations.NullMarked;
