package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.advection.AdvectingVelocity;
import dev.quartet.model.internal.advection.AdvectionDiffusion;
import dev.quartet.model.internal.advection.FlowRegion;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FlowEffects;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The budget of heat or of a species, and the checks of its solutions. */
public final class TransportBudget {
  /**
   * The share of a field's magnitude that counts as a difference even where the field is uniform.
   */
  private static final double OF_MAGNITUDE = 1e-3;

  private final Formulation formulation;
  private final AdvectionDiffusion equation;
  private final Balance balance;
  private final BudgetAccumulator.Terms terms = new BudgetAccumulator.Terms();

  private TransportBudget(Formulation formulation, AdvectionDiffusion equation) {
    this.formulation = formulation;
    this.equation = equation;
    balance = formulation.balance(equation.unknown());
  }

  public static void addTo(
      Equations equations, AdvectionDiffusion equation, Budget.Subject subject) {
    equations.addInternalVariables(
        formulation -> {
          // On Dirichlet faces the equations do not read the radiation, but the budget does.
          Balance balance = formulation.balance(equation.unknown());
          balance
              .radiationOn(balance.constrainedFaces().filter(balance::isDirichlet).toArray())
              .forEach(term -> formulation.observe(term, PointSet.GAUSS));
          return new BudgetAccumulator(
              subject, () -> new TransportBudget(formulation, equation).compile());
        });
    Expression value = equation.unknown().value();
    double size = equations.domain().mesh().extent().diagonal();
    Expression conductance =
        equation
            .diffusivity()
            .trace()
            .times(1 / size)
            .plus(equation.carried().times(equation.velocity().length()));
    Expression flux =
        equations
            .boundaries()
            .balance(equation.unknown())
            .conduction()
            .length()
            .plus(conductance.times(value.abs()).times(OF_MAGNITUDE * OF_MAGNITUDE));
    Expression variation =
        Calculus.compression()
            .times(equation.storageTerm().capacity())
            .times(
                equations
                    .calculus()
                    .grad(value)
                    .length()
                    .times(size)
                    .plus(value.abs().times(OF_MAGNITUDE)));
    BalanceCheck.addTo(
        equations,
        subject,
        flux.times(1 / size).plus(equation.source().abs()),
        variation,
        equations.form().isCollocated()
            ? "method: edm does not conserve it; refine the mesh, or use method: galerkin"
            : "check that the velocity is free of divergence and that the fluid has the same"
                + " properties in every region that it passes; otherwise refine the mesh or"
                + " tighten solve.tolerance");
    equation
        .advectingVelocity()
        .region()
        .filter(region -> !equations.form().isCollocated())
        .filter(
            region ->
                !region
                    .domain()
                    .regions()
                    .allMatch(each -> FlowEffects.in(equations, each).mixing().hasWallLaw()))
        .ifPresent(
            region ->
                equations
                    .outputs()
                    .addDiagnostic(
                        formulation ->
                            new BoundaryLayerCheck(
                                formulation, equation, region, equations.context().place())));
  }

  private BudgetAccumulator.Terms compile() {
    balance
        .budgetTerms()
        .forEach(
            (item, parts) ->
                parts.stream()
                    .map(formulation::integral)
                    .forEach(
                        part -> {
                          if (item == Budget.Item.STORED || item == Budget.Item.REACTED) {
                            terms.change(item.label(), part);
                          } else {
                            terms.flow(item.label(), part);
                          }
                        }));
    terms.flow(
        Budget.Item.CARRIED_IN.label(),
        equation.advectingVelocity().region().map(this::carriedIn).orElse(state -> 0));
    balance
        .loads()
        .forEach(
            loads ->
                terms.flow(
                    Budget.Item.GENERATED.label(),
                    state -> Arrays.stream(brought(loads, state)).sum()));
    equation.advectingVelocity().seepage().ifPresent(this::addSeepage);
    Map<String, IntList> groups = new LinkedHashMap<>();
    IntStream.of(crossedFaces(balance))
        .forEach(
            face -> groups.computeIfAbsent(balance.nameOf(face), name -> new IntList()).add(face));
    groups.forEach(
        (name, faces) ->
            terms.flow(Budget.through(name), through(balance, faces.toArray())::crossing));
    // A condition that other faces inherit is not divided into its parts.
    if (balance.inheritedConditions().isEmpty()) {
      groups.forEach(
          (name, faces) ->
              balance
                  .radiationOn(faces.toArray())
                  .forEach(
                      term -> terms.flow(Budget.radiatedOnto(name), formulation.integral(term))));
    }
    balance
        .inheritedConditions()
        .forEach(
            inheritedCondition ->
                terms.flow(
                    Budget.through(inheritedCondition.name()),
                    formulation.integral(inheritedCondition.inflow())));
    return terms;
  }

  private static int[] crossedFaces(Balance balance) {
    return IntStream.concat(
            balance.constrainedFaces(),
            balance.fluxConditions().stream()
                .flatMapToInt(fluxCondition -> fluxCondition.faces().faces()))
        .sorted()
        .distinct()
        .toArray();
  }

  private BoundaryFlow through(Balance of, int[] faces) {
    return new BoundaryFlow(formulation, of, faces, Optional.empty(), Place.of("the balance", 0));
  }

  /**
   * A surface integral over the openings, with the velocity as it was provided. It counts from the
   * mean value of what enters, so the zero of temperature does not matter.
   */
  private ToDoubleFunction<State> carriedIn(FlowRegion region) {
    Cells faces = Cells.faces(region.crossedFaces(formulation.kinematics()));
    Expression inward =
        equation.advectingVelocity().inflow(formulation.assemblyContext().calculus());
    Expression entering = Arithmetic.MAX.of(inward, Expression.ZERO);
    ToDoubleFunction<State> volume = formulation.integral(new WeakForm.Term(faces, entering));
    ToDoubleFunction<State> weighted =
        formulation.integral(new WeakForm.Term(faces, entering.times(equation.unknown().value())));
    StoredVariable reference = new StoredVariable("mean of what enters", Stored.Per.ALL);
    ToDoubleFunction<State> carried =
        formulation.integral(
            new WeakForm.Term(faces, inward.times(equation.excessOver(reference.of()))));
    return state -> {
      double total = volume.applyAsDouble(state);
      Map<String, Doubles> mean =
          Map.of(
              reference.key(),
              Doubles.adopt(total > 0 ? weighted.applyAsDouble(state) / total : 0));
      State seen = state.with(mean);
      return carried.applyAsDouble(
          state.start().map(start -> seen.explicitFrom(start.with(mean))).orElse(seen));
    };
  }

  /** Darcy flow crosses a boundary as the balance of its pressure says, node by node. */
  private void addSeepage(AdvectingVelocity.Seepage seepage) {
    Balance fluid = formulation.balance(seepage.pressure());
    Space space = seepage.pressure().space();
    Samples amounts =
        new Samples(
            formulation.assemblyContext(),
            formulation.elements(),
            PointSet.NODES,
            seepage.share().times(equation.unknown().value()));
    BoundaryFlow flow = through(fluid, crossedFaces(fluid));
    terms.flow(
        Budget.Item.CARRIED_IN.label(),
        state -> {
          double[] atNodes = amounts.atNodes(state, space);
          return flow.carrying(state, node -> atNodes[space.indexAt(node)]);
        });
    fluid
        .loads()
        .forEach(
            loads ->
                terms.flow(
                    Budget.Item.GENERATED.label(),
                    state -> Vectors.dot(brought(loads, state), amounts.atNodes(state, space))));
  }

  private double[] brought(Balance.Loads loads, State state) {
    return loads
        .shares()
        .times(
            state
                .current()
                .slice(formulation.offset(loads.field()), loads.field().size())
                .toArray(),
            formulation.assemblyContext().workers());
  }
}
