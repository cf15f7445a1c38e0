/** Meshes made of mapped patches that are joined where they touch. */
@NullMarked
package dev.quartet.fem.internal.blocks;

import org.jspecify.annotations.NullMarked;
