package dev.quartet.model.internal.continuum;

import dev.quartet.model.internal.physics.Equations;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.List;

/** The components of a stress, as variables and as fields. */
public final class Stresses {
  private static final List<String> PAIRS = List.of("xx", "yy", "zz", "xy", "yz", "xz");
  public static final List<String> VARIABLES =
      PAIRS.stream().map(pair -> "stress_" + pair).toList();

  private Stresses() {}

  /**
   * {@code acrossPlane} is stress_zz in planar geometry; in axisymmetry that is the hoop stress.
   */
  public static void offer(Equations equations, Tensor stress, Expression acrossPlane) {
    for (int i = 0; i < PAIRS.size(); i++) {
      int row = PAIRS.get(i).charAt(0) - 'x';
      int column = PAIRS.get(i).charAt(1) - 'x';
      boolean within = column < stress.rows().size();
      Expression value =
          within ? stress.get(row, column) : row == column ? acrossPlane : Expression.ZERO;
      equations.variables().define(VARIABLES.get(i), value);
      if (within && !value.is(0)) {
        equations.outputs().addField(VARIABLES.get(i), value);
      }
    }
  }
}
