/**
 * Function spaces, the fields in them, and the layout of their values in a vector. Start with
 * {@code Space} and {@code Field}.
 */
@NullMarked
package dev.quartet.fem.internal.space;

import org.jspecify.annotations.NullMarked;
