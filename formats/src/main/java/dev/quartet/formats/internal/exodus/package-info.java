/** Exodus II meshes and results. */
@NullMarked
package dev.quartet.formats.internal.exodus;

import org.jspecify.annotations.NullMarked;
