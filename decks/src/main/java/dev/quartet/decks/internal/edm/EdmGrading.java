package dev.quartet.decks.internal.edm;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Translates EDM's MTYPE laws for functionally graded materials, whose modulus or conductivity
 * varies in space.
 */
final class EdmGrading {
  private EdmGrading() {}

  /** {@code base} has E0, and {@code c} the law's {@code count} parameters. */
  static String formula(int law, Card base, Card c, int count, int dimension, CaseDraft draft) {
    int needed =
        switch (law) {
          case 1, 2 -> dimension;
          case 3 -> dimension * (dimension + 3) / 2;
          case 4, 5, 6, 7 -> 1 + 2 * dimension;
          case 10 -> 1;
          default -> 0;
        };
    if (count < needed) {
      draft.warnOnce(
          base,
          "MTYPE "
              + law
              + " takes "
              + needed
              + " parameters, and N1 is "
              + count
              + "; the rest are 0");
    }
    if (law == 9) {
      draft.warnOnce(
          base,
          "MTYPE 9 follows the program, E0*exp(-x/6); the manual has E0*exp(b*(hypot(x, y) - 4))");
    }
    List<String> axes = List.of("x", "y", "z").subList(0, dimension);
    return switch (law) {
      case 0 -> CaseMap.text(base.real(0));
      case 1 -> CaseMap.formula("%s*exp(", base.real(0)) + linear(c, axes) + ")";
      case 2 -> CaseMap.text(base.real(0)) + " + " + linear(c, axes);
      case 3 ->
          CaseMap.text(base.real(0)) + " + " + linear(c, axes) + quadratic(c.from(dimension), axes);
      case 4 -> CaseMap.formula("%s + %s*sqrt%s", base.real(0), c.real(0), squaredRadius(c, axes));
      case 5 -> CaseMap.formula("%s + %s*%s", base.real(0), c.real(0), squaredRadius(c, axes));
      case 6 ->
          CaseMap.formula("%s*exp(%s*sqrt%s)", base.real(0), c.real(0), squaredRadius(c, axes));
      case 7 -> CaseMap.formula("%s*exp(%s*%s)", base.real(0), c.real(0), squaredRadius(c, axes));
      case 8 -> "(1 + x/100)^3";
      case 9 -> CaseMap.formula("%s*exp(-x/6)", base.real(0));
      default -> CaseMap.formula("%s*exp(%s*y/15)", base.real(0), c.real(0));
    };
  }

  private static String linear(Card c, List<String> axes) {
    return IntStream.range(0, axes.size())
        .mapToObj(i -> CaseMap.formula("%s*%s", c.real(i), axes.get(i)))
        .collect(Collectors.joining(" + "));
  }

  private static String quadratic(Card c, List<String> axes) {
    StringBuilder terms = new StringBuilder();
    int next = 0;
    for (int i = 0; i < axes.size(); i++) {
      for (int j = i; j < axes.size(); j++) {
        terms.append(CaseMap.formula(" + %s*%s*%s", c.real(next++), axes.get(i), axes.get(j)));
      }
    }
    return terms.toString();
  }

  private static String squaredRadius(Card c, List<String> axes) {
    return IntStream.range(0, axes.size())
        .mapToObj(
            i ->
                CaseMap.formula(
                    "%s*(%s - %s)^2", c.real(1 + i), axes.get(i), c.real(1 + axes.size() + i)))
        .collect(Collectors.joining(" + "));
  }
}
