package dev.quartet.model.internal.value;

import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Syntax;
import dev.quartet.model.internal.input.Type;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;

/** The types of keys that take expressions, tables or one value for each region. */
public final class Values {
  public static final Type<Expression> ANY = limited(Limit.FINITE, "value");
  public static final Type<Expression> POSITIVE = limited(Limit.POSITIVE, "positive value");
  public static final Type<Expression> NOT_NEGATIVE =
      limited(Limit.NOT_NEGATIVE, "value of 0 or more");

  public static final Type<Expression> SHARE =
      limited(
          new Limit(0, 1, false, value -> "must be from 0 to 1, but is " + Numbers.brief(value)),
          "value from 0 to 1");

  public static final Type<Vec> VECTOR =
      ANY.list().then((components, place) -> new Vec(components)).describedAs("vector");

  public static final Type<Expression> OF_TIME =
      ANY.then(
              (value, place) -> {
                if (!value.find(ByRegion.class).isEmpty()) {
                  throw place.error(
                      "is the same everywhere, so by_region has no meaning; give one value");
                }
                return onlyOf(value, List.of("t"));
              })
          .describedAs("value of t");

  public static final Type<Expression> SECTION =
      POSITIVE
          .then((value, place) -> onlyOf(value, List.of("x", "y", "z")))
          .describedAs("positive value of x, y, z");

  public static final Type<Expression> OF_PLACE_AND_TIME =
      ANY.then((value, place) -> onlyOf(value, List.of("x", "y", "z", "t")))
          .describedAs("value of x, y, z, t");

  /**
   * An initial value, or a reference to one in earlier results. It cannot depend on a field, since
   * no field has a value yet.
   */
  public static final Type<Expression> INITIAL =
      new Type<>(
          "value of x, y, z, or map",
          new Syntax.Either(Syntax.Plain.VALUE, new Syntax.Keys(InitialFromFile.KEYS)),
          (node, reading) ->
              InitialFromFile.isMeant(node)
                  ? InitialFromFile.read(node, reading).of()
                  : onlyOf(ANY.read(node, reading), List.of("x", "y", "z", "t")));

  public static final Type<Vec> INITIAL_VECTOR =
      new Type<>(
          "vector of x, y, z, or map",
          new Syntax.Either(INITIAL.list().syntax(), new Syntax.Keys(InitialFromFile.KEYS)),
          (node, reading) -> new Vec(INITIAL.list().read(node, reading)));

  /** An expression of the coordinates only, which can be evaluated while the mesh is built. */
  public static final Type<Expression> OF_POSITION =
      new Type<>(
          "expression of x, y, z",
          Syntax.Plain.VALUE,
          (node, reading) -> {
            Expression value = onlyOf(reading.fixedValue(node), List.of("x", "y", "z"));
            if (!value.find(ByRegion.class).isEmpty()) {
              throw node.place()
                  .error(
                      "by_region has no meaning while the mesh is made; write a condition with"
                          + " if(...)");
            }
            return value;
          });

  private Values() {}

  public static Type<Expression> limited(Limit limit, String description) {
    return new Type<>(
        description,
        Syntax.Plain.VALUE,
        (node, reading) -> Checked.within(limit, node.place(), reading.value(node)));
  }

  /** Returns the value, after checking that it uses only the allowed variables. */
  public static Expression onlyOf(Expression value, List<String> allowed) {
    for (Variable variable : value.symbols(Variable.class)) {
      if (!allowed.contains(variable.name())) {
        throw variable
            .place()
            .error(
                Spelling.quote(variable.name())
                    + " is not known here; use parameters and "
                    + Spelling.list(allowed));
      }
    }
    return value;
  }
}
