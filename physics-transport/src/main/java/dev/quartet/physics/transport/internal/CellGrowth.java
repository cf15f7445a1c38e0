package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.List;
import java.util.function.BiConsumer;

/** The growth of a population of cells, and their death beyond a threshold. */
final class CellGrowth {
  /**
   * Death begins smoothly within this share of its threshold, so that Newton's method converges.
   */
  private static final double ONSET = 0.01;

  private static final Key<Expression> RATE =
      Key.required("rate", Values.ANY, "the share of them for each unit of time");
  private static final Key<Expression> LIMIT =
      Key.optional(
          "limit", Values.POSITIVE, "the crowding at which growth stops; by default there is none");
  private static final Key<Expression> CROWDING =
      Key.optional(
          "crowding", Values.ANY, "what counts towards the limit; by default this species");
  private static final Key<Section> GROWTH =
      Key.optional(
          "growth", Types.section(RATE, LIMIT, CROWDING), "logistic: rate c (1 - crowding/limit)");

  private static final Type<Double> THRESHOLD =
      Types.numberWhere(value -> value != 0, "number other than 0");
  private static final Key<Expression> BY =
      Key.required("by", Values.ANY, "what decides, such as a drug or oxygen");
  private static final Key<Double> ABOVE =
      Key.optional("above", THRESHOLD, "they die where that is above this");
  private static final Key<Double> BELOW = Key.optional("below", THRESHOLD, "or below this");
  private static final Key<Name> INTO =
      Key.optional("into", Types.NAME, "the species that the dead become");
  private static final Key<List<Section>> DEATH =
      Key.optional(
          "death",
          Types.section(
                  List.of(RATE, BY, ABOVE, BELOW, INTO), keys -> keys.oneOf(List.of(ABOVE, BELOW)))
              .list(),
          "past a threshold");
  static final List<Key<?>> KEYS = List.of(GROWTH, DEATH);

  private CellGrowth() {}

  /**
   * The net growth rate of some amount of cells. Cells that die into another species are added to
   * that one.
   */
  static Expression gain(
      Section species,
      Expression concentration,
      Expression amount,
      BiConsumer<Name, Expression> heir) {
    Expression gain =
        species.find(GROWTH).map(keys -> growth(keys, concentration).times(amount)).orElse(ZERO);
    for (Section keys : species.all(DEATH)) {
      Expression dying = death(keys).times(amount);
      keys.find(INTO).ifPresent(name -> heir.accept(name, dying));
      gain = gain.minus(dying);
    }
    return gain;
  }

  private static Expression growth(Section keys, Expression concentration) {
    if (!keys.has(LIMIT)) {
      keys.refuse("has no effect without limit", CROWDING);
    }
    return keys.get(RATE)
        .times(
            keys.find(LIMIT)
                .map(limit -> ONE.minus(keys.find(CROWDING).orElse(concentration).over(limit)))
                .orElse(ONE));
  }

  private static Expression death(Section keys) {
    double threshold = keys.find(ABOVE).orElseGet(() -> keys.get(BELOW));
    Expression past =
        keys.get(BY)
            .minus(constant(threshold))
            .times((keys.has(ABOVE) ? 1 : -1) / (ONSET * Math.abs(threshold)));
    // The switch has compact support. With an infinite tail, adaptive steps would follow it into
    // the roundoff.
    Expression s = Arithmetic.MAX.of(ONE.negated(), Arithmetic.MIN.of(ONE, past));
    return keys.get(RATE).times(ONE.plus(s).squared().times(constant(2).minus(s)).times(0.25));
  }
}
