/**
 * Maps fields between non-matching meshes and point clouds, and joins non-matching surfaces. Start
 * with {@code Transfer} and {@code Mortar}.
 */
@NullMarked
package dev.quartet.fem.internal.mapping;

import org.jspecify.annotations.NullMarked;
