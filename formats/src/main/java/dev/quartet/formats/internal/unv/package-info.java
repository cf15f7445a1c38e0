/** Reads meshes in I-DEAS universal files. Start with {@code UnvReader}. */
@NullMarked
package dev.quartet.formats.internal.unv;

import org.jspecify.annotations.NullMarked;
