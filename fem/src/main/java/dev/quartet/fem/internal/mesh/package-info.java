/** Meshes, their named parts, and the ways of making and changing them. */
@NullMarked
package dev.quartet.fem.internal.mesh;

import org.jspecify.annotations.NullMarked;
