package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.physics.Materials;

/** A mesh, with its coordinate system and its materials. */
record MeshContext(Mesh mesh, Calculus calculus, Materials materials) {}
