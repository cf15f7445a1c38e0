package dev.quartet.model.internal.advection;

import static dev.quartet.fem.internal.form.Calculus.compression;
import static dev.quartet.fem.internal.form.Calculus.rateOfChange;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.IntegrationRule;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.model.internal.terms.Collocation;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The equation that heat and species share. S is the amount in a unit of volume, from the {@link
 * StorageTerm}, and the geometry may move:
 *
 * <pre>dS/dt + velocity · grad S = div(diffusivity grad c - drift c) + source</pre>
 *
 * @param carried the derivative of the advected amount with respect to c
 */
public record AdvectionDiffusion(
    Component unknown,
    StorageTerm storageTerm,
    AdvectingVelocity advectingVelocity,
    Expression carried,
    Tensor diffusivity,
    WallLayer wallLayer,
    Vec drift,
    Expression source) {

  public static final Key<Boolean> LUMPED =
      Key.withDefault(
          "lumped",
          Types.BOOLEAN,
          "false",
          "keeps the capacity at the nodes, which spares linear elements an undershoot in short"
              + " steps; an explicit stage sets it");

  /** The equation without advection. */
  public static AdvectionDiffusion withoutAdvection(
      Component unknown, StorageTerm storage, Tensor diffusivity, Expression source) {
    Vec none = Vec.zero(diffusivity.rows().size());
    return new AdvectionDiffusion(
        unknown,
        storage,
        AdvectingVelocity.none(none.size()),
        Expression.ONE,
        diffusivity,
        WallLayer.NONE,
        none,
        source);
  }

  public Vec velocity() {
    return advectingVelocity.velocity();
  }

  /**
   * The amount that a unit of volume carries, minus the amount if the unknown had another value.
   */
  public Expression excessOver(Expression value) {
    return storageTerm
        .content()
        .excessOver()
        .apply(value)
        .times(compression())
        .minus(carried.times(wallLayer.drop()));
  }

  /** The unknown in the fluid. It differs from the nodal one beside a {@link WallLayer}. */
  public Expression value() {
    return unknown.value().minus(wallLayer.drop());
  }

  Expression test() {
    return unknown.test().minus(wallLayer.test());
  }

  /** Makes the solution periodic. */
  public void repeat(Periodic pair) {
    pair.join(unknown.field());
    wallLayer.unknown().ifPresent(pair::repeat);
  }

  /** The change of the amount in a step. */
  private Expression change() {
    return storageTerm
        .change()
        .minus(
            storageTerm
                .capacity()
                .times(wallLayer.drop().minus(Calculus.previous(wallLayer.drop()))));
  }

  /**
   * A Dirichlet condition sets the wall's value at the rim of an inlet. This sets the fluid's
   * there.
   */
  void addInflowAtRim(Equations equations, int[] faces, Expression value) {
    if (wallLayer.unknown().isPresent()) {
      IntStream openings = advectingVelocity.region().orElseThrow().openings();
      Set<Integer> given = Arrays.stream(faces).boxed().collect(Collectors.toSet());
      Expression entering =
          equations
              .form()
              .lagged(Arithmetic.MAX.of(advectingVelocity.inflow(equations.calculus()), ZERO));
      equations.add(
          new WeakForm.Term(
              Cells.faces(openings.filter(given::contains)),
              entering.times(excessOver(value)).times(wallLayer.test()).negated()));
    }
  }

  /**
   * Adds {@link BoundingDiffusion} where the field is advected, and a {@link RangeCheck}
   * everywhere. Call it after the boundary conditions have been added.
   */
  public void keepInRange(Equations equations) {
    AdmissibleRange range = new AdmissibleRange(equations, this);
    equations.addInternalVariables(formulation -> range);
    equations
        .outputs()
        .addDiagnostic(formulation -> new RangeCheck(equations.context().place(), unknown, range));
    Vec motion = velocity().plus(drift);
    // An explicit step would have to shrink with this diffusion.
    if (!motion.isZero()
        && !equations.form().isCollocated()
        && !equations.context().analysis().hasExplicitStage()) {
      Expression strength =
          carried
              .times(new SupgParameter(equations.calculus(), motion).crossings())
              .plus(diffusivity.dot(equations.calculus().metric()).trace())
              // A jump in a boundary value causes an undershoot at once, however short the step.
              .plus(
                  storageTerm
                      .capacity()
                      .times(BoundingDiffusion.JUMP_RATE.of())
                      .times(BoundingDiffusion.JUMP_WEIGHT));
      equations.solver().add(SolverHint.ACTIVE_SET);
      equations.form().add(new BoundingDiffusion(equations, unknown, range, strength));
    }
  }

  /**
   * Adds the weak form in the domain, with SUPG stabilisation. {@link BoundaryConditions} adds the
   * terms on faces.
   */
  public void addTo(Equations equations, boolean lumpedByChoice) {
    Calculus calculus = equations.calculus();
    boolean explicit =
        equations.context().analysis().hasExplicitStage()
            && !storageTerm.isNone()
            && !equations.form().isCollocated();
    boolean lumped = lumpedByChoice || explicit;
    Vec velocity = velocity().map(equations.form()::lagged);
    Expression advection =
        velocity
            .dot(storageTerm.content().gradient())
            .times(compression())
            .minus(velocity.dot(calculus.grad(carried.times(wallLayer.drop()))));
    Expression latentAdvection = velocity.dot(storageTerm.latent().gradient()).times(compression());
    Expression storage =
        compression().times(rateOfChange(unknown.name(), change().minus(storageTerm.released())));
    Expression atNodes = storageTerm.latent().change().plus(lumped ? change() : ZERO);
    Expression remainder =
        (explicit ? ZERO : storage)
            .plus(advection)
            .minus(source)
            .minus(calculus.div(conduction(calculus, UnaryOperator.identity())));
    if (equations.form().isCollocated()) {
      Collocation.addTo(
          equations,
          unknown,
          remainder
              .plus(latentAdvection)
              .plus(compression().times(rateOfChange(unknown.name() + " at nodes", atNodes))),
          conduction(calculus, equations.form()::lagged));
    } else {
      Expression v = test();
      SupgParameter supg =
          new SupgParameter(calculus, velocity.plus(drift.map(equations.form()::lagged)));
      equations.add(
          (lumped ? ZERO : storage)
              .plus(advection)
              .minus(source)
              .times(v)
              .plus(conduction(calculus, equations.form()::lagged).dot(calculus.grad(v))));
      equations.add(
          supg.asNeeded(diffusivity, carried)
              .dot(calculus.grad(v))
              .times(
                  equations
                      .boundaries()
                      .balance(unknown)
                      .taper
                      .factor(equations.context().analysis()))
              .times(remainder));
      // Latent heat is fully upwinded. A melting front is not smooth, so no accuracy is lost.
      equations.add(latentAdvection.times(v.plus(supg.fullUpwind().dot(calculus.grad(v)))));
      equations.add(
          new WeakForm.Term(
              equations.elements(),
              rateOfChange(unknown.name() + " at nodes", atNodes).times(v),
              IntegrationRule.LUMPED));
      Expression release =
          lumped
              ? compression()
                  .times(rateOfChange(unknown.name() + " released", storageTerm.released()))
              : ZERO;
      equations.add(
          new WeakForm.Term(
              equations.elements(), release.negated().times(v), IntegrationRule.IMPLICIT));
    }
    addBudgetTerms(equations, lumped, atNodes);
  }

  private Vec conduction(Calculus calculus, UnaryOperator<Expression> coefficient) {
    return Tensor.of(drift.size(), drift.size(), (i, j) -> coefficient.apply(diffusivity.get(i, j)))
        .dot(calculus.grad(value()))
        .minus(drift.map(coefficient).times(value()));
  }

  /** Tells the component's balance of the terms of its conservation budget. */
  private void addBudgetTerms(Equations equations, boolean lumped, Expression atNodes) {
    Cells elements = equations.elements();
    Balance balance = equations.boundaries().balance(unknown);
    balance.setConduction(conduction(equations.calculus(), UnaryOperator.identity()));
    if (!storageTerm.isNone() && !equations.form().isCollocated()) {
      balance.setCapacity(
          new WeakForm.Term(elements, storageTerm.capacity(), IntegrationRule.LUMPED));
    }
    balance.addToBudget(
        Budget.Item.STORED,
        new WeakForm.Term(
            elements, lumped ? ZERO : compression().times(change()), IntegrationRule.IMPLICIT));
    balance.addToBudget(
        Budget.Item.STORED, new WeakForm.Term(elements, atNodes, IntegrationRule.LUMPED));
    balance.addToBudget(
        Budget.Item.REACTED,
        new WeakForm.Term(
            elements, compression().times(storageTerm.released()), IntegrationRule.IMPLICIT));
    balance.addToBudget(Budget.Item.GENERATED, new WeakForm.Term(elements, source));
  }
}
