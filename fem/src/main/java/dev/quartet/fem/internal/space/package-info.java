/** Function spaces, the fields in them, and where their values lie in a vector. */
@NullMarked
package dev.quartet.fem.internal.space;

import org.jspecify.annotations.NullMarked;
