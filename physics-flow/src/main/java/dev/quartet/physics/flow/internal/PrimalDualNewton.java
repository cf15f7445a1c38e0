package dev.quartet.physics.flow.internal;

import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The primal-dual (stress-velocity) Newton method, for shear-thinning and yield-stress fluids, on
 * which the plain method oscillates. In the Jacobian's term for the change of viscosity, the rate
 * of deformation is replaced by the stress that the last linearisation predicted. The method starts
 * as Picard's, and is exact once the steps are small.
 */
final class PrimalDualNewton implements InternalVariables {
  private static final double NUDGE = 1e-6;

  /** One of a symmetric tensor's entries, and how often it counts in 2 D:D. */
  private record Part(StoredVariable name, Samples deformation, double weight) {}

  private final List<Part> parts = new ArrayList<>();
  private final Samples rates;
  private final Samples viscosities;
  private final Samples slopes;
  private @Nullable Linearised last;

  private final class Linearised {
    final double[][] deformation;
    final double[][] foreseen;
    final double[] viscosity;
    final double[] slope;

    Linearised(State state) {
      deformation =
          parts.stream().map(part -> part.deformation.atPoints(state)).toArray(double[][]::new);
      viscosity = viscosities.atPoints(state);
      slope = slopes.atPoints(state);
      foreseen = new double[parts.size()][viscosity.length];
    }
  }

  private PrimalDualNewton(
      Formulation formulation, Tensor deformation, Expression rate, Expression law) {
    Function<Expression, Samples> samples =
        value ->
            new Samples(
                formulation.assemblyContext(), formulation.elements(), PointSet.GAUSS, value);
    for (int i = 0; i < deformation.rows().size(); i++) {
      for (int j = i; j < deformation.rows().size(); j++) {
        if (!deformation.get(i, j).is(0)) {
          parts.add(new Part(name(i, j), samples.apply(deformation.get(i, j)), i == j ? 2 : 4));
        }
      }
    }
    Expression viscosity = Rheology.at(rate, law);
    rates = samples.apply(rate);
    viscosities = samples.apply(viscosity);
    slopes =
        samples.apply(
            Rheology.at(rate.times(1 + NUDGE), law)
                .minus(viscosity)
                .over(rate.squared().times(NUDGE)));
  }

  /**
   * The rate of deformation that corresponds to the predicted stress. It has a value only in the
   * Jacobian.
   */
  static Tensor define(Equations equations, Tensor deformation, Expression rate, Expression law) {
    equations.addInternalVariables(
        formulation -> new PrimalDualNewton(formulation, deformation, rate, law));
    equations.solver().add(SolverHint.FULL_NEWTON_STEPS);
    int size = deformation.rows().size();
    return Tensor.of(
        size,
        size,
        (i, j) ->
            deformation.get(i, j).is(0)
                ? Expression.ZERO
                : name(Math.min(i, j), Math.max(i, j)).of());
  }

  private static StoredVariable name(int row, int column) {
    return new StoredVariable("foreseen deformation " + row + column, Stored.Per.GAUSS_POINT);
  }

  @Override
  public Map<String, Doubles> jacobianOnlyValues(State state) {
    Linearised now = new Linearised(state);
    Linearised before = last;
    if (before != null) {
      double[] rate = rates.atPoints(state);
      IntStream.range(0, rate.length).forEach(point -> foresee(before, now, point, rate[point]));
    }
    last = now;
    return IntStream.range(0, parts.size())
        .boxed()
        .collect(
            Collectors.toMap(k -> parts.get(k).name.key(), k -> Doubles.adopt(now.foreseen[k])));
  }

  private void foresee(Linearised before, Linearised now, int point, double rate) {
    double thinning = 0;
    for (int k = 0; k < parts.size(); k++) {
      thinning +=
          before.slope[point]
              * parts.get(k).weight
              * before.deformation[k][point]
              * (now.deformation[k][point] - before.deformation[k][point]);
    }
    double squared = 0;
    for (int k = 0; k < parts.size(); k++) {
      now.foreseen[k][point] =
          (before.viscosity[point] * now.deformation[k][point]
                  + thinning * before.foreseen[k][point])
              / now.viscosity[point];
      squared += parts.get(k).weight * now.foreseen[k][point] * now.foreseen[k][point];
    }
    // The dual variable is limited to the actual rate, or the Jacobian could become indefinite.
    double share = Math.min(1, rate / Math.sqrt(squared));
    for (double[] part : now.foreseen) {
      part[point] = share > 0 ? share * part[point] : 0;
    }
  }
}
