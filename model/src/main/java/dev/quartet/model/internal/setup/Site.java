package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.fem.internal.mesh.Mesh;
/** A mesh, with what the case says about it. */
record Site(Mesh mesh, Calculus calculus, Materials materials) {}
