package dev.quartet.model.internal.terms;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.AuxiliaryForm;
import dev.quartet.fem.internal.assembly.PoissonSolver;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.OuterBoundaries;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.value.Undefined;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The stream function of a plane flux, or the heat function: its derivative along y is the flux
 * along x. It is fitted by least squares, so holes need no conditions.
 */
public final class StreamFunction implements InternalVariables {
  private static final double TOLERANCE = 1e-12;

  /** The weight of inactive elements, which only keeps the matrix regular. */
  private static final double ABSENT = 1e-9;

  private final StoredVariable value;
  private final Formulation formulation;

  private final Vec gradient;
  private @Nullable Fit fit;

  private StreamFunction(StoredVariable value, Formulation formulation, Vec gradient) {
    this.value = value;
    this.formulation = formulation;

    this.gradient = gradient;
  }

  /**
   * Defines the function as a variable. It is computed only if something reads it. It includes the
   * whole thickness or circle, and is 0 at the first node of each body's outer boundary.
   */
  public static Expression define(String name, Vec flux, Equations equations) {
    Calculus calculus = equations.calculus();
    StoredVariable value = new StoredVariable(name, Stored.Per.NODE);
    Expression defined =
        calculus.dimension() == 2
            ? value.of()
            : Undefined.because(
                equations.context().place(),
                "has no " + name + " in three dimensions; leave that out");
    equations.variables().define(name, defined);
    Expression depth =
        equations
            .materials()
            .section()
            .times(
                calculus.axisymmetric()
                    ? calculus.position().get(0).times(2 * Math.PI)
                    : Expression.ONE);
    Vec turned = new Vec(List.of(flux.get(1).negated(), flux.get(0))).times(depth);
    equations.addInternalVariables(formulation -> new StreamFunction(value, formulation, turned));
    return defined;
  }

  @Override
  public Map<String, Doubles> outputValues(State state, Predicate<Stored> wanted) {
    if (!wanted.test(value)) {
      return Map.of();
    }
    if (fit == null) {
      fit = new Fit();
    }
    return Map.of(value.key(), Doubles.adopt(fit.at(state)));
  }

  private final class Fit {
    private final AuxiliaryForm loads;
    private final PoissonSolver poisson;

    Fit() {
      AssemblyContext assemblyContext = formulation.assemblyContext().inPlane();
      Field field = new Field(value.key(), Space.isoparametric(formulation.domain()), 1);
      Expression fitted = gradient.dot(assemblyContext.calculus().grad(field.scalar().test()));
      loads =
          AuxiliaryForm.of(
              assemblyContext,
              field,
              formulation
                  .kinematics()
                  .inActiveElements(new WeakForm.Term(formulation.elements(), fitted)));
      Expression weight =
          Expression.select(formulation.presence(), Expression.ONE, Expression.constant(ABSENT));
      poisson =
          new PoissonSolver(
              assemblyContext,
              field,
              weight,
              OuterBoundaries.firstNodes(formulation.domain(), field.space()));
    }

    double[] at(State state) {
      return poisson.atNodes(poisson.solve(state, loads.vector(state), TOLERANCE));
    }
  }
}
