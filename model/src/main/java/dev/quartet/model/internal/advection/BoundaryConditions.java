package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.NullSpace;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The conditions on the faces of an {@link AdvectionDiffusion}, by what one physics calls them.
 *
 * @param entering the value of what a velocity brings in, if the physics has a velocity
 * @param further the inflow of an entry's other conditions, which like an exchange needs a free
 *     surface
 */
public record BoundaryConditions(
    Key<Expression> value,
    Key<Expression> flux,
    Key<Section> exchange,
    Optional<Key<Expression>> entering,
    Function<Section, Optional<Draw>> further) {
  private static final Key<Expression> COEFFICIENT =
      Key.required(
          "coefficient", Values.NOT_NEGATIVE, "the inflow for each unit of area and of difference");
  private static final Key<Expression> AMBIENT =
      Key.required("ambient", Values.ANY, "the value beyond the boundary");

  /** The type of a condition that draws the unknown towards an ambient value. */
  public static final Type<Section> EXCHANGE = Types.section(COEFFICIENT, AMBIENT);

  /** An inflow that draws the unknown towards an ambient value, and the key that asks for it. */
  public record Draw(Key<?> key, Expression inflow, Expression ambient) {}

  /** For a field that nothing carries. */
  public BoundaryConditions(
      Key<Expression> value,
      Key<Expression> flux,
      Key<Section> exchange,
      Function<Section, Optional<Draw>> further) {
    this(value, flux, exchange, Optional.empty(), further);
  }

  /** States the conditions of some entries, and any that another subsystem provides. */
  public void addTo(
      Equations equations, AdvectionDiffusion equation, Place place, List<Section> entries) {
    Component unknown = equation.unknown();
    NullSpace nullSpace =
        equations
            .boundaries()
            .declareDiffusing(
                unknown,
                equation.source(),
                place,
                "hold "
                    + value.name()
                    + " or add "
                    + exchange.name()
                    + " on one of its boundaries");
    if (equation.store().isNone()) {
      nullSpace.requireInTime();
    }
    ExposedFaceConditions exposure = new ExposedFaceConditions(equations, equation);
    equations
        .input()
        .forEachBoundary(
            entries,
            (entry, faces) -> apply(entry, faces, equations, unknown, nullSpace, exposure));
    exposure.passOn();
    entering.ifPresent(
        key ->
            new InflowCondition(equations, equation, key, value)
                .addTo(
                    entries,
                    entry ->
                        entry.has(exchange)
                            || entry.find(flux).filter(given -> !given.isConstant()).isPresent()));
    equations
        .context()
        .coupledFields()
        .onFaces(unknown.field().name())
        .forEach(
            given ->
                equations
                    .boundaries()
                    .balance(unknown)
                    .addDirichlet(given.faces().faces().toArray(), given.value().get(0)));
  }

  private void apply(
      Section entry,
      int[] faces,
      Equations equations,
      Component unknown,
      NullSpace nullSpace,
      ExposedFaceConditions exposure) {
    List<Draw> draws =
        Stream.concat(
                entry
                    .find(exchange)
                    .map(
                        keys ->
                            new Draw(
                                exchange,
                                keys.get(COEFFICIENT)
                                    .times(keys.get(AMBIENT).minus(unknown.value())),
                                keys.get(AMBIENT)))
                    .stream(),
                further.apply(entry).stream())
            .toList();
    Key<?>[] inflows =
        Stream.concat(Stream.of(flux), draws.stream().map(Draw::key)).toArray(Key<?>[]::new);
    if (entry.has(value)) {
      entry.refuse("has no effect where " + value.name() + " is held", inflows);
    }
    BoundaryKeys.requireArea(entry, faces, inflows);
    Balance balance = equations.boundaries().balance(unknown);
    Set<Integer> taken = new HashSet<>();
    for (Name name : entry.get(BoundaryKeys.WHERE)) {
      int[] named =
          Arrays.stream(NamedParts.faces(equations.domain(), List.of(name)))
              .filter(taken::add)
              .toArray();
      UnaryOperator<Expression> factored =
          BoundaryKeys.withFactors(equations.domain().mesh(), name);
      ExposedFaceConditions.Condition condition =
          new ExposedFaceConditions.Condition(
              name.text(),
              Cells.faces(Arrays.stream(named)),
              entry.find(value).map(factored),
              factored.apply(entry.find(flux).orElse(Expression.ZERO)),
              factored.apply(
                  draws.stream().map(Draw::inflow).reduce(Expression.ZERO, Expression::plus)));
      balance.name(named, name.text());
      condition
          .held()
          .ifPresentOrElse(
              held -> balance.addDirichlet(named, held),
              () ->
                  balance.addFlux(
                      Arrays.stream(named).filter(face -> !exposure.mayOpen(face)).toArray(),
                      condition.flux().plus(condition.draw())));
      Stream.concat(condition.held().stream(), draws.stream().map(Draw::ambient).map(factored))
          .forEach(target -> nullSpace.drawnTo(named, target));
      exposure.add(condition);
    }
  }
}
