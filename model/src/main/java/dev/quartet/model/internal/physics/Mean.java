package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Named;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Map;

/** The mean of a value over some cells, as forms read it. Jacobians take it as given. */
public final class Mean implements Annex {
  private final Named name;
  private final Integrals integrals;

  private Mean(Named name, Expression value, Cells cells, Formulation formulation) {
    this.name = name;
    integrals = new Integrals(formulation.setting(), cells, Placement.GAUSS, value, Expression.ONE);
  }

  public static Expression of(String what, Expression value, Cells cells, Equations equations) {
    if (value.isConstant()) {
      return value;
    }
    Named name = new Named("mean " + what, Stored.Per.ALL);
    equations.addAnnex(formulation -> new Mean(name, value, cells, formulation));
    return name.of();
  }

  @Override
  public Map<String, Doubles> supply(State state) {
    double[] sums = integrals.at(state);
    return Map.of(name.key(), Doubles.adopt(sums[0] / sums[1]));
  }
}
