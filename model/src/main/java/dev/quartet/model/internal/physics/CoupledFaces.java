package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import java.util.function.Function;

/**
 * Faces whose inflow comes from other faces, through an interface or a periodic condition. Where
 * they meet a Dirichlet boundary, the residual at a node is the sum of both inflows. Subtracting
 * this one gives the Dirichlet reaction, so that the reported flows balance.
 */
public interface CoupledFaces {
  int[] faces();

  /** The inflow at each function of the unknown's space. */
  Function<State, double[]> inflow(Formulation formulation);
}
