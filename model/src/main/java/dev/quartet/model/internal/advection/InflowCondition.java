package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.terms.DomainMean;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Frozen;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Danckwerts' condition: the value of what a velocity brings in through a face, imposed as a flux.
 * It has no effect where fluid leaves, or on a solid.
 *
 * @param key the key that gives that value
 * @param dirichlet the key that would prescribe the field itself
 */
record InflowCondition(
    Equations equations,
    AdvectionDiffusion equation,
    Key<Expression> key,
    Key<Expression> dirichlet) {
  /**
   * At a steady inlet without a condition, only diffusion against the stream determines the value,
   * so the Jacobian is nearly singular. This share of an inflow condition is added to the Jacobian,
   * but not to the residual.
   */
  private static final double REGULARISATION = 1e-5;

  /**
   * Adds the conditions, and an {@link InflowCheck} of the faces without one.
   *
   * @param setsItself whether an entry determines what enters in some other way
   */
  void addTo(List<Section> entries, Predicate<Section> setsItself) {
    Map<Integer, Section> lastEntry = new TreeMap<>();
    Set<Integer> specified = new HashSet<>();
    equations
        .input()
        .forEachBoundary(
            entries,
            (entry, faces) -> {
              if (entry.has(key)) {
                verify(entry, faces);
                Arrays.stream(faces).forEach(face -> lastEntry.put(face, entry));
              }
              if (entry.has(key) || setsItself.test(entry)) {
                Arrays.stream(faces).forEach(specified::add);
              }
            });
    for (Section entry : entries) {
      int[] faces =
          lastEntry.keySet().stream()
              .filter(
                  face ->
                      entry.equals(lastEntry.get(face))
                          && isInFlow(face)
                          && !equations.boundaries().balance(equation.unknown()).isDirichlet(face))
              .mapToInt(face -> face)
              .toArray();
      if (faces.length > 0) {
        apply(
            entry.get(key),
            faces,
            entries.stream().allMatch(other -> !other.has(dirichlet) && !setsItself.test(other)));
      }
    }
    equation.advectingVelocity().region().ifPresent(region -> watch(region, specified));
  }

  private void watch(FlowRegion region, Set<Integer> specified) {
    Balance balance = equations.boundaries().balance(equation.unknown());
    IntPredicate unspecified =
        face ->
            equations.domain().isOuter(face)
                && !balance.isConstrained(face)
                && !specified.contains(face);
    if (region.hasWalls()) {
      balance.taper.add(
          equations.domain().mesh(),
          region.openings().filter(face -> !balance.isConstrained(face)));
    }
    equations
        .outputs()
        .addDiagnostic(
            formulation ->
                new InflowCheck(
                    formulation,
                    equation,
                    region,
                    unspecified,
                    equations.context().place(),
                    key.name()));
    if (equations.context().analysis().hasSteadyStage() && !equations.form().isCollocated()) {
      Expression value = equation.unknown().value();
      Expression entering =
          Arithmetic.MAX.of(
              equation.advectingVelocity().inflow(equations.calculus()), Expression.ZERO);
      Expression term =
          entering
              .times(equation.carried())
              .times(REGULARISATION)
              .times(value.minus(Frozen.VALUE.of(value)))
              .times(equation.unknown().test());
      equations.add(
          new WeakForm.Term(
              Cells.faces(region.openings().filter(unspecified)),
              Expression.select(Scalar.CHANGE_WEIGHT.of(), Expression.ZERO, term)));
    }
  }

  private void verify(Section entry, int[] faces) {
    BoundaryKeys.requireArea(entry, faces, key);
    if (equations.form().isCollocated()) {
      entry.refuse("needs method: galerkin", key);
    }
    if (entry.has(dirichlet)) {
      entry.refuse("has no effect where " + dirichlet.name() + " is given", key);
    }
    if (Arrays.stream(faces).noneMatch(this::isInFlow)) {
      entry.refuse(
          "has no effect, since no velocity crosses this boundary; use "
              + dirichlet.name()
              + " instead, or add a flow",
          key);
    }
  }

  private boolean isInFlow(int face) {
    return !Faces.isNode(face)
        && (equation.advectingVelocity().seepage().isPresent()
            || equation
                .advectingVelocity()
                .reaches(equations.domain().mesh().region(Faces.element(face))));
  }

  private void apply(Expression value, int[] faces, boolean setsLevel) {
    Calculus calculus = equations.calculus();
    AdvectingVelocity advection = equation.advectingVelocity();
    Expression inward =
        advection.inflow(calculus).minus(advection.darcyFlux().dot(calculus.normal()));
    Expression entering = equations.form().lagged(Arithmetic.MAX.of(inward, Expression.ZERO));
    Expression inflow = entering.times(equation.excessOver(value)).negated();
    // This is part of the advective flux. It is not added as a flux condition, so that the reported
    // conduction stays zero.
    Cells cells = Cells.faces(Arrays.stream(faces));
    equations.add(
        new WeakForm.Term(
            cells,
            (setsLevel ? inflow.plus(anchor(entering, faces)) : inflow)
                .times(equation.test().negated())));
    equations
        .boundaries()
        .balance(equation.unknown())
        .addToBudget(Budget.Item.CARRIED_IN, new WeakForm.Term(cells, inflow));
    equations
        .boundaries()
        .balance(equation.unknown())
        .taper
        .add(equations.domain().mesh(), Arrays.stream(faces));
    equations.boundaries().nullSpace(equation.unknown()).addInflowValue(faces, value);
  }

  /**
   * A steady solve starts from rest, where the field is determined only up to a constant. This term
   * is zero, but its derivative keeps the Jacobian regular until fluid enters.
   */
  private Expression anchor(Expression entering, int[] faces) {
    Calculus calculus = equations.calculus();
    Vec normal = calculus.normal();
    Expression value = equation.unknown().value();
    Expression conductance =
        normal
            .dot(equation.diffusivity().dot(normal))
            .times(normal.dot(calculus.metric().dot(normal)).sqrt());
    Cells openings =
        Cells.faces(
            IntStream.concat(
                Arrays.stream(faces),
                equation
                    .advectingVelocity()
                    .region()
                    .map(FlowRegion::openings)
                    .orElse(IntStream.empty())));
    Expression flowing =
        DomainMean.of("inflow for " + equation.unknown().name(), entering, openings, equations)
            .plus(Scalar.CHANGE_WEIGHT.of());
    return Expression.select(
        flowing, Expression.ZERO, conductance.times(Frozen.VALUE.of(value).minus(value)));
  }
}
