/**
 * Meshes, their regions and boundaries, and operations that make and change them. Start with {@code
 * Mesh}.
 */
@NullMarked
package dev.quartet.fem.internal.mesh;

import org.jspecify.annotations.NullMarked;
