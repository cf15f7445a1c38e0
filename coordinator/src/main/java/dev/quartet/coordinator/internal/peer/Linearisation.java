package dev.quartet.coordinator.internal.peer;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.List;

/**
 * The sparse part of a subsystem's Jacobian, by unknowns and inputs.
 *
 * @param noise for each segment, see {@link Roundoff}
 */
public record Linearisation(SparseMatrix jacobian, Doubles noise, List<FloatingBody> bodies) {}
