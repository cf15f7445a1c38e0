/** Meshes in I-DEAS universal files. */
@NullMarked
package dev.quartet.formats.internal.unv;

import org.jspecify.annotations.NullMarked;
