package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.value.MathFunction;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.List;

/** The exchange through a membrane between one species, the donor, and another. */
record Membrane(Section keys) {
  private static final Key<Name> FROM =
      Key.optional("from", Types.NAME, "the donor, if this species receives");
  private static final Key<Name> TO =
      Key.optional("to", Types.NAME, "or the receiver, if this is the donor");
  private static final Key<Expression> PERMEABILITY =
      Key.withDefault(
          "permeability",
          Values.NOT_NEGATIVE,
          "0",
          "P in a flux of P (partition donor - receiver)");
  private static final Key<Expression> PARTITION =
      Key.withDefault(
          "partition",
          Values.POSITIVE,
          "1",
          "the receiver's concentration over the donor's, at rest");
  private static final Key<Expression> UPTAKE =
      Key.withDefault(
          "uptake",
          Values.NOT_NEGATIVE,
          "0",
          "active transport: a further flux of uptake partition donor");
  private static final Key<Expression> EFFLUX =
      Key.withDefault("efflux", Values.NOT_NEGATIVE, "0", "and one back, of efflux receiver");
  private static final Key<Expression> REFLECTION =
      Key.withDefault(
          "reflection",
          Values.SHARE,
          "0",
          "the reflection coefficient: the fraction of solute that the wall keeps out of the"
              + " filtered fluid");

  static final Key<List<Membrane>> KEY =
      Key.optional(
          "exchange",
          Types.section(
                  List.of(FROM, TO, PERMEABILITY, PARTITION, UPTAKE, EFFLUX, REFLECTION),
                  keys -> keys.oneOf(List.of(FROM, TO)))
              .then((keys, place) -> new Membrane(keys))
              .list(),
          "with another species, through the wall between their compartments; written once for each"
              + " pair");

  Name other() {
    return keys.find(FROM).orElseGet(() -> keys.get(TO));
  }

  /** The loss of the species that has this entry, through a wall that may also filter fluid. */
  Expression loss(Expression own, Expression other, Expression area, Expression filtration) {
    return keys.has(TO)
        ? passing(own, other, area, filtration)
        : passing(other, own, area, filtration.negated()).negated();
  }

  private Expression passing(
      Expression donor, Expression receiver, Expression area, Expression filtration) {
    Expression offered = keys.get(PARTITION).times(donor);
    Expression conductance = area.times(keys.get(PERMEABILITY));
    Expression active =
        area.times(keys.get(UPTAKE).times(offered).minus(keys.get(EFFLUX).times(receiver)));
    Expression half = filtration.times(ONE.minus(keys.get(REFLECTION))).times(0.5);
    // Patlak's law: the fluid carries the mean of both sides where it is slow, and the upstream one
    // where it is fast.
    Expression leaning =
        half.is(0)
            ? ZERO
            : select(
                conductance.times(1e-6).lessThan(half.abs()),
                select(
                        conductance.times(20).lessThan(half.abs()),
                        half.abs(),
                        half.over(MathFunction.TANH.of(half.over(conductance))))
                    .minus(conductance),
                ZERO);
    return conductance
        .times(offered.minus(receiver))
        .plus(active)
        .plus(half.times(donor.plus(receiver)))
        .plus(leaning.times(donor.minus(receiver)));
  }
}
