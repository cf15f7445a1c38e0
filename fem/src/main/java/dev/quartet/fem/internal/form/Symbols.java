package dev.quartet.fem.internal.form;

import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.numerics.internal.symbolic.Degree;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.Arrays;
import java.util.List;

/** Classifies the symbols of lowered forms. */
public final class Symbols {
  private Symbols() {}

  /** Whether its value comes from the state, and not from the mesh alone. */
  public static boolean varies(Symbol symbol) {
    if (symbol instanceof ElementIntegral.Value integral) {
      return !isFixed(integral.integrand());
    }
    return symbol instanceof ReferenceDerivative slope
        ? varies(slope.source())
        : (symbol instanceof FieldValue value && value.role() != FieldValue.Role.TEST)
            || symbol instanceof Stored
            || symbol instanceof Scalar;
  }

  public static boolean isFixed(Expression formula) {
    return formula.symbols(Symbol.class).stream().noneMatch(Symbols::varies);
  }

  /**
   * The polynomial degree of a formula in the field values that have some roles. A value with a
   * nodal law counts as not polynomial.
   */
  public static int degree(Expression formula, FieldValue.Role... roles) {
    return values(formula, roles).stream().anyMatch(value -> value.component().law().isPresent())
        ? Degree.OTHER
        : new Degree(
                symbol ->
                    symbol instanceof FieldValue value
                        && Arrays.asList(roles).contains(value.role()))
            .of(formula);
  }

  /** Whether those field values are the only symbols in the formula that vary. */
  public static boolean variesOnlyBy(Expression formula, FieldValue.Role... roles) {
    return formula.symbols(Symbol.class).stream().filter(Symbols::varies).count()
        == values(formula, roles).size();
  }

  public static List<FieldValue> values(Expression formula, FieldValue.Role... roles) {
    return formula.symbols(FieldValue.class).stream()
        .filter(value -> Arrays.asList(roles).contains(value.role()))
        .toList();
  }
}
