/**
 * Meshes made of mapped blocks that are joined where they touch. Start with {@code
 * MultiblockMesher}.
 */
@NullMarked
package dev.quartet.fem.internal.blocks;

import org.jspecify.annotations.NullMarked;
