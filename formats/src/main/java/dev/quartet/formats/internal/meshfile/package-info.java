/**
 * Recognises the format of a mesh file, and calls its reader or writer. Start with {@code
 * MeshFiles}.
 */
@NullMarked
package dev.quartet.formats.internal.meshfile;

import org.jspecify.annotations.NullMarked;
