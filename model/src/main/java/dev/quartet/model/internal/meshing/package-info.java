/**
 * The keys that make and change a mesh, and the lookup of its named parts. Start with {@code
 * MeshSpec}.
 */
@NullMarked
package dev.quartet.model.internal.meshing;

import org.jspecify.annotations.NullMarked;
