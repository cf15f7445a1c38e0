/** The case as a tree that remembers file and line, and the keys that give it types. */
@NullMarked
package dev.quartet.model.internal.input;

import org.jspecify.annotations.NullMarked;
