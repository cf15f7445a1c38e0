package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.form.NodalCoefficient;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A factor for SUPG that falls to zero on open faces without a Dirichlet condition. Where fluid
 * enters there, SUPG makes the mass matrix indefinite, and short time steps would be unstable.
 */
public final class UpwindTaper implements NodalCoefficient {
  private final BitSet openNodes = new BitSet();

  /** It is 1 in a case that has no time steps. Faces may be added later. */
  public Expression factor(AnalysisTypes analysis) {
    return analysis.hasTransientStage() ? of() : Expression.ONE;
  }

  public void add(Mesh mesh, IntStream faces) {
    mesh.nodesOn(faces.toArray()).forEach(openNodes::set);
  }

  @Override
  public double at(int element, int node) {
    return openNodes.get(node) ? 0 : 1;
  }
}
