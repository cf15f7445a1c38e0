package dev.quartet.model.internal.physics;

import static dev.quartet.fem.internal.form.Calculus.compression;
import static dev.quartet.fem.internal.form.Calculus.rateOfChange;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Rule;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;

/**
 * The equation that heat and species share, for what a {@link Store} holds on a geometry that may
 * move:
 *
 * <pre>d(held)/dt + velocity · grad(held) = div(diffusivity grad c) + source</pre>
 *
 * @param carried what the velocity carries for each unit of c
 */
public record AdvectionDiffusion(
    Component unknown,
    Store store,
    Vec velocity,
    Expression carried,
    Tensor diffusivity,
    Expression source) {

  public static final Key<Boolean> LUMPED =
      Key.withDefault(
          "lumped",
          Types.BOOLEAN,
          "false",
          "keeps the capacity at the nodes, which spares linear elements an undershoot in short"
              + " steps; an explicit stage sets it");

  /** States the equation within the domain. {@link BoundaryConditions} does so on its faces. */
  public void addTo(Equations equations, boolean lumpedByChoice) {
    Calculus calculus = equations.calculus();
    Cells elements = equations.elements();
    boolean explicit = equations.context().horizon().hasExplicitStage();
    boolean lumped = lumpedByChoice || explicit;
    Expression v = unknown.test();
    Vec conduction = diffusivity.dot(calculus.grad(unknown.value()));
    Vec carrier = velocity.map(equations::lagged);
    Tensor lagging =
        Tensor.of(
            carrier.size(), carrier.size(), (i, j) -> equations.lagged(diffusivity.get(i, j)));
    Upwinding upwinding = new Upwinding(calculus, carrier);
    Expression advection = carrier.dot(store.gradient()).times(compression());
    Expression storage =
        compression().times(rateOfChange(unknown.name(), store.change().minus(store.released())));

    equations.add(
        (lumped ? ZERO : storage)
            .plus(advection)
            .minus(source)
            .times(v)
            .plus(lagging.dot(calculus.grad(unknown.value())).dot(calculus.grad(v))));
    Expression remainder =
        (explicit ? ZERO : storage).plus(advection).minus(source).minus(calculus.div(conduction));
    equations.add(upwinding.asNeeded(diffusivity, carried).dot(calculus.grad(v)).times(remainder));

    // A front has no smoothness to lose, so what is latent leans all the way upstream.
    Expression latentAdvection = carrier.dot(store.latent().gradient()).times(compression());
    equations.add(latentAdvection.times(v.plus(upwinding.fully().dot(calculus.grad(v)))));
    Expression atNodes = store.latent().change().plus(lumped ? store.change() : ZERO);
    equations.add(
        new WeakForm.Term(
            elements, rateOfChange(unknown.name() + " at nodes", atNodes).times(v), Rule.LUMPED));
    if (lumped) {
      Expression release =
          compression().times(rateOfChange(unknown.name() + " released", store.released()));
      equations.add(new WeakForm.Term(elements, release.negated().times(v), Rule.IMPLICIT));
    }

    Balance balance = equations.balance(unknown);
    balance.conducts(conduction);
    balance.holds(new WeakForm.Term(elements, store.capacity(), Rule.LUMPED));
    balance.counts(
        Budget.Item.STORED,
        new WeakForm.Term(
            elements, lumped ? ZERO : compression().times(store.change()), Rule.IMPLICIT));
    balance.counts(Budget.Item.STORED, new WeakForm.Term(elements, atNodes, Rule.LUMPED));
    balance.counts(
        Budget.Item.REACTED,
        new WeakForm.Term(elements, compression().times(store.released()), Rule.IMPLICIT));
    balance.counts(Budget.Item.GENERATED, new WeakForm.Term(elements, source));
    balance.counts(
        Budget.Item.CARRIED_IN,
        new WeakForm.Term(elements, advection.plus(latentAdvection).negated()));
  }
}
