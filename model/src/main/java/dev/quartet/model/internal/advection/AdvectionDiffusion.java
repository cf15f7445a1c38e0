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
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.function.UnaryOperator;

/**
 * The equation that heat and species share, for what a {@link StorageTerm} holds on a geometry that
 * may move:
 *
 * <pre>d(held)/dt + velocity · grad(held) = div(diffusivity grad c - drift c) + source</pre>
 *
 * @param carried what the velocity carries for each unit of c
 */
public record AdvectionDiffusion(
    Component unknown,
    StorageTerm store,
    AdvectingVelocity carrier,
    Expression carried,
    Tensor diffusivity,
    Vec drift,
    Expression source) {

  public static final Key<Boolean> LUMPED =
      Key.withDefault(
          "lumped",
          Types.BOOLEAN,
          "false",
          "keeps the capacity at the nodes, which spares linear elements an undershoot in short"
              + " steps; an explicit stage sets it");

  /** Where nothing is carried. */
  public static AdvectionDiffusion still(
      Component unknown, StorageTerm storage, Tensor diffusivity, Expression source) {
    Vec none = Vec.zero(diffusivity.rows().size());
    return new AdvectionDiffusion(
        unknown,
        storage,
        AdvectingVelocity.none(none.size()),
        Expression.ONE,
        diffusivity,
        none,
        source);
  }

  public Vec velocity() {
    return carrier.velocity();
  }

  /** What a unit of volume carries, less what it would if the unknown had some other value. */
  public Expression excessOver(Expression value) {
    return store.content().excessOver().apply(value).times(compression());
  }

  /**
   * Has the solution kept within the range that the data allow where it is advected, and checked
   * against that range everywhere. To be called after the boundary conditions are stated.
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
                  store
                      .capacity()
                      .times(BoundingDiffusion.JUMP_RATE.of())
                      .times(BoundingDiffusion.JUMP_WEIGHT));
      equations.solver().add(SolverHint.ACTIVE_SET);
      equations.form().add(new BoundingDiffusion(equations, unknown, range, strength));
    }
  }

  /** States the equation within the domain. {@link BoundaryConditions} does so on its faces. */
  public void addTo(Equations equations, boolean lumpedByChoice) {
    Calculus calculus = equations.calculus();
    boolean explicit =
        equations.context().analysis().hasExplicitStage()
            && !store.isNone()
            && !equations.form().isCollocated();
    boolean lumped = lumpedByChoice || explicit;
    Vec velocity = velocity().map(equations.form()::lagged);
    Expression advection = velocity.dot(store.content().gradient()).times(compression());
    Expression latentAdvection = velocity.dot(store.latent().gradient()).times(compression());
    Expression storage =
        compression().times(rateOfChange(unknown.name(), store.change().minus(store.released())));
    Expression atNodes = store.latent().change().plus(lumped ? store.change() : ZERO);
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
      Expression v = unknown.test();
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
      // A front has no smoothness to lose, so what is latent leans all the way upstream.
      equations.add(latentAdvection.times(v.plus(supg.fully().dot(calculus.grad(v)))));
      equations.add(
          new WeakForm.Term(
              equations.elements(),
              rateOfChange(unknown.name() + " at nodes", atNodes).times(v),
              IntegrationRule.LUMPED));
      Expression release =
          lumped
              ? compression().times(rateOfChange(unknown.name() + " released", store.released()))
              : ZERO;
      equations.add(
          new WeakForm.Term(
              equations.elements(), release.negated().times(v), IntegrationRule.IMPLICIT));
    }
    account(equations, lumped, atNodes);
  }

  private Vec conduction(Calculus calculus, UnaryOperator<Expression> coefficient) {
    return Tensor.of(drift.size(), drift.size(), (i, j) -> coefficient.apply(diffusivity.get(i, j)))
        .dot(calculus.grad(unknown.value()))
        .minus(drift.map(coefficient).times(unknown.value()));
  }

  private void account(Equations equations, boolean lumped, Expression atNodes) {
    Cells elements = equations.elements();
    Balance balance = equations.boundaries().balance(unknown);
    balance.setConduction(conduction(equations.calculus(), UnaryOperator.identity()));
    if (!store.isNone() && !equations.form().isCollocated()) {
      balance.setCapacity(new WeakForm.Term(elements, store.capacity(), IntegrationRule.LUMPED));
    }
    balance.addToBudget(
        Budget.Item.STORED,
        new WeakForm.Term(
            elements,
            lumped ? ZERO : compression().times(store.change()),
            IntegrationRule.IMPLICIT));
    balance.addToBudget(
        Budget.Item.STORED, new WeakForm.Term(elements, atNodes, IntegrationRule.LUMPED));
    balance.addToBudget(
        Budget.Item.REACTED,
        new WeakForm.Term(
            elements, compression().times(store.released()), IntegrationRule.IMPLICIT));
    balance.addToBudget(Budget.Item.GENERATED, new WeakForm.Term(elements, source));
  }
}
