package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * What a {@link Physics} writes its equations with. The weak form goes to {@link #add}. Everything
 * else is in one of the small interfaces that this one hands out.
 */
public interface Equations {
  /**
   * What the case gives a subsystem to work with.
   *
   * @param gauss its quadrature rule
   * @param unknowns the fields that it has declared
   * @param outline its own mesh, if it acts on a field that lives on another mesh
   * @param solvedHere false if another machine solves it, so that costly preparations can be
   *     skipped
   */
  record Context(
      Place place,
      Domain domain,
      Calculus calculus,
      PointSet gauss,
      List<Field> unknowns,
      Optional<Domain> outline,
      Constants constants,
      Materials materials,
      CoupledFields coupledFields,
      AnalysisTypes analysis,
      boolean solvedHere,
      Workers workers,
      Consumer<String> activity) {}

  Context context();

  /** Adds an integral over the domain to the residual. It must be linear in the test functions. */
  default void add(Expression integrand) {
    add(new WeakForm.Term(elements(), integrand));
  }

  /** Adds a term to the residual, in those of its elements that are active. */
  default void add(WeakForm.Term term) {
    form().addInAllElements(geometry().kinematics().inActiveElements(term));
  }

  /** Adds state beside the unknowns. The factory is called once the equations are complete. */
  void addInternalVariables(Function<Formulation, InternalVariables> factory);

  Fields fields();

  Variables variables();

  FormTerms form();

  BoundaryTerms boundaries();

  Geometry geometry();

  Outputs outputs();

  SolverHints solver();

  InputChecks input();

  /** All elements of the domain. */
  Cells elements();

  default Domain domain() {
    return context().domain();
  }

  default Calculus calculus() {
    return context().calculus();
  }

  default Materials materials() {
    return context().materials();
  }
}
