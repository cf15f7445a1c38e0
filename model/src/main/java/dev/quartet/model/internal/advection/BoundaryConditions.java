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
 * Reads the Dirichlet, Neumann and Robin conditions of an {@link AdvectionDiffusion}, under the
 * keys of one physics.
 *
 * @param entering the key for the inflow value, if the physics has a velocity
 * @param further reads the radiation condition of an entry, if the physics has one
 */
public record BoundaryConditions(
    Key<Expression> value,
    Key<Expression> flux,
    Key<Section> exchange,
    Optional<Key<Expression>> entering,
    Function<Section, Optional<AmbientFlux>> further) {
  private static final Key<Expression> COEFFICIENT =
      Key.required(
          "coefficient", Values.NOT_NEGATIVE, "the inflow for each unit of area and of difference");
  private static final Key<Expression> AMBIENT =
      Key.required("ambient", Values.ANY, "the value beyond the boundary");

  /** The type of a Robin condition: a coefficient and an ambient value. */
  public static final Type<Section> EXCHANGE = Types.section(COEFFICIENT, AMBIENT);

  /** A flux that drives the unknown towards an ambient value, and the key that asks for it. */
  public record AmbientFlux(Key<?> key, Expression inflow, Expression ambient) {}

  /** For a field that is not advected. */
  public BoundaryConditions(
      Key<Expression> value,
      Key<Expression> flux,
      Key<Section> exchange,
      Function<Section, Optional<AmbientFlux>> further) {
    this(value, flux, exchange, Optional.empty(), further);
  }

  /**
   * Adds the conditions of some entries, and any Dirichlet values that another subsystem provides.
   */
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
                "give " + value.name() + " or " + exchange.name() + " on one of its boundaries");
    if (equation.storageTerm().isNone()) {
      nullSpace.requireInTime();
    }
    ExposedFaceConditions exposure = new ExposedFaceConditions(equations, equation);
    equations
        .input()
        .forEachBoundary(
            entries,
            (entry, faces) -> apply(entry, faces, equations, equation, nullSpace, exposure));
    exposure.addInheritedConditions();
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
      AdvectionDiffusion equation,
      NullSpace nullSpace,
      ExposedFaceConditions exposure) {
    Component unknown = equation.unknown();
    List<AmbientFlux> ambientFluxs =
        Stream.concat(
                entry
                    .find(exchange)
                    .map(
                        keys ->
                            new AmbientFlux(
                                exchange,
                                keys.get(COEFFICIENT)
                                    .times(keys.get(AMBIENT).minus(unknown.value())),
                                keys.get(AMBIENT)))
                    .stream(),
                further.apply(entry).stream())
            .toList();
    Key<?>[] inflows =
        Stream.concat(Stream.of(flux), ambientFluxs.stream().map(AmbientFlux::key))
            .toArray(Key<?>[]::new);
    if (entry.has(value)) {
      entry.refuse("has no effect where " + value.name() + " is given", inflows);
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
                  ambientFluxs.stream()
                      .map(AmbientFlux::inflow)
                      .reduce(Expression.ZERO, Expression::plus)));
      balance.name(named, name.text());
      further
          .apply(entry)
          .ifPresent(
              radiation -> balance.markAsRadiation(named, factored.apply(radiation.inflow())));
      condition
          .dirichletValue()
          .ifPresentOrElse(
              prescribed -> {
                balance.addDirichlet(named, prescribed);
                equation.addInflowAtRim(equations, named, prescribed);
              },
              () ->
                  balance.addFlux(
                      Arrays.stream(named).filter(face -> !exposure.mayBeExposed(face)).toArray(),
                      condition.flux().plus(condition.robinFlux())));
      Stream.concat(
              condition.dirichletValue().stream(),
              ambientFluxs.stream().map(AmbientFlux::ambient).map(factored))
          .forEach(target -> nullSpace.addBoundaryValue(named, target));
      exposure.add(condition);
    }
  }
}
