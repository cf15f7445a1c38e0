/**
 * Checks of the mesh and the data that run once, before solving, and give warnings. Start with
 * {@code MeshDefects}.
 */
@NullMarked
package dev.quartet.model.internal.inspection;

import org.jspecify.annotations.NullMarked;
