/** Code that the run and its external participants share. Start with {@code Endpoint}. */
@NullMarked
package dev.quartet.protocol.internal;

import org.jspecify.annotations.NullMarked;
