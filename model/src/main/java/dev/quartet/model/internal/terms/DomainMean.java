package dev.quartet.model.internal.terms;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Map;

/** The mean of a value over some cells, for use in a form. The Jacobian treats it as a constant. */
public final class DomainMean implements InternalVariables {
  private final StoredVariable name;
  private final Integrals integrals;

  private DomainMean(StoredVariable name, Expression value, Cells cells, Formulation formulation) {
    this.name = name;
    integrals =
        new Integrals(formulation.assemblyContext(), cells, PointSet.GAUSS, value, Expression.ONE);
  }

  public static Expression of(String what, Expression value, Cells cells, Equations equations) {
    if (value.isConstant()) {
      return value;
    }
    StoredVariable name = new StoredVariable("mean " + what, Stored.Per.ALL);
    equations.addInternalVariables(formulation -> new DomainMean(name, value, cells, formulation));
    return name.of();
  }

  @Override
  public Map<String, Doubles> values(State state) {
    double[] sums = integrals.at(state);
    return Map.of(name.key(), Doubles.adopt(sums[0] / sums[1]));
  }
}
