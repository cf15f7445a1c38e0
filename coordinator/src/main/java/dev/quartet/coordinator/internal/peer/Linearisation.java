package dev.quartet.coordinator.internal.peer;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.List;

/**
 * The sparse part of a subsystem's Jacobian, with respect to its unknowns and inputs.
 *
 * @param noise the {@link Roundoff} level of each field
 */
public record Linearisation(SparseMatrix jacobian, Doubles noise, List<FloatingBody> bodies) {}
