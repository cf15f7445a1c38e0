/**
 * The case as a tree that remembers file and line, the typed keys that read it, and input errors.
 * Start with {@code Key} and {@code Section}.
 */
@NullMarked
package dev.quartet.model.internal.input;

import org.jspecify.annotations.NullMarked;
