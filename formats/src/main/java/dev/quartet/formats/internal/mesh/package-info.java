/**
 * Meshes as other tools write them, and their conversion to a mesh to solve on. Start with {@code
 * RawMesh} and {@code MeshAssembly}.
 */
@NullMarked
package dev.quartet.formats.internal.mesh;

import org.jspecify.annotations.NullMarked;
