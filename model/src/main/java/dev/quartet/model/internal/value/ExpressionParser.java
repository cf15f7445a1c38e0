package dev.quartet.model.internal.value;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses the text of an expression by recursive descent. */
public final class ExpressionParser {
  /** The deepest nesting of brackets, signs and powers. */
  static final int NESTING_LIMIT = 100;

  /** The longest chain of operations, with parameters written out. */
  static final int DEPTH_LIMIT = 1000;

  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?+\\d*+|\\.\\d++)([eEdD][+-]?+\\d++)?+");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*+");
  private static final Set<String> RESERVED =
      Set.of("pi", "and", "or", "not", "if", "true", "false");

  private final String text;
  private final Place place;
  private final Function<String, Expression> names;
  private int at;
  private int nesting;

  private ExpressionParser(String text, Place place, Function<String, Expression> names) {
    // Word processors turn hyphens into minus signs, and spaces into unbreakable ones.
    this.text = text.replace('\u2212', '-').replace('\u00a0', ' ');
    this.place = place;
    this.names = names;
  }

  /** {@code names} says what each name that is not a function stands for. */
  public static Expression parse(String text, Place place, Function<String, Expression> names) {
    ExpressionParser parser = new ExpressionParser(text, place, names);
    Expression result = parser.disjunction();
    if (parser.skipSpace() < text.length()) {
      throw parser.fault(
          parser.text.charAt(parser.at) == ','
              ? "an operator (decimals take a point, not a comma)"
              : "an operator such as * or the end (numbers carry no units)");
    }
    return result;
  }

  /** Whether expressions could refer to something by this name. */
  public static boolean isName(String word) {
    return NAME.matcher(word).matches() && !RESERVED.contains(word);
  }

  private Expression disjunction() {
    Expression result = conjunction();
    while (takeWord("or")) {
      result = bounded(select(result, ONE, truth(conjunction())));
    }
    return result;
  }

  private Expression conjunction() {
    Expression result = negation();
    while (takeWord("and")) {
      result = bounded(select(result, truth(negation()), ZERO));
    }
    return result;
  }

  private Expression negation() {
    return takeWord("not") ? select(nested(this::negation), ZERO, ONE) : comparison();
  }

  /** As in mathematics, 0 < x < 1 means that both comparisons hold. */
  private Expression comparison() {
    Expression left = sum();
    Expression all = null;
    for (String sign = takeComparison(); sign != null; sign = takeComparison()) {
      Expression right = sum();
      Expression holds =
          switch (sign) {
            case "<" -> left.lessThan(right);
            case ">" -> right.lessThan(left);
            case "<=" -> Arithmetic.LESS_OR_EQUAL.of(left, right);
            case ">=" -> Arithmetic.LESS_OR_EQUAL.of(right, left);
            case "==" -> Arithmetic.EQUAL.of(left, right);
            default -> ONE.minus(Arithmetic.EQUAL.of(left, right));
          };
      all = all == null ? holds : bounded(all.times(holds));
      left = right;
    }
    return all == null ? left : all;
  }

  private Expression sum() {
    Expression result = product();
    while (true) {
      if (take("+")) {
        result = bounded(result.plus(product()));
      } else if (take("-")) {
        result = bounded(result.minus(product()));
      } else {
        return result;
      }
    }
  }

  private Expression product() {
    Expression result = signed();
    while (true) {
      if (take("*")) {
        result = bounded(result.times(signed()));
      } else if (take("/")) {
        result = bounded(result.over(signed()));
      } else {
        return result;
      }
    }
  }

  private Expression signed() {
    if (take("-")) {
      return nested(this::signed).negated();
    }
    if (take("+")) {
      return nested(this::signed);
    }
    Expression base = primary();
    return take("^") || take("**") ? base.pow(nested(this::signed)) : base;
  }

  private Expression primary() {
    if (take("(")) {
      return closed(nested(this::disjunction));
    }
    String number = take(NUMBER);
    if (number != null) {
      return constant(Double.parseDouble(number.replace('d', 'e').replace('D', 'e')));
    }
    String name = take(NAME);
    if (name == null) {
      throw fault("a finite number, a name or (");
    }
    if (take("(")) {
      List<Expression> arguments = new ArrayList<>();
      do {
        arguments.add(nested(this::disjunction));
      } while (take(","));
      return closed(bounded(Functions.call(name, closedArguments(arguments), place)));
    }
    return switch (name) {
      case "pi" -> constant(Math.PI);
      case "true" -> ONE;
      case "false" -> ZERO;
      default -> names.apply(name);
    };
  }

  /** A bracket left open is the likelier error, so it is named before a count of arguments. */
  private List<Expression> closedArguments(List<Expression> arguments) {
    if (!text.startsWith(")", skipSpace())) {
      throw unclosed();
    }
    return arguments;
  }

  private Expression closed(Expression inner) {
    if (!take(")")) {
      throw unclosed();
    }
    return inner;
  }

  private BadInput unclosed() {
    return fault(
        at < text.length()
            ? "an operator or )"
            : "a closing ) (inside [ ] or { }, put quotes around an expression that has a comma)");
  }

  private static Expression truth(Expression value) {
    return select(value, ONE, ZERO);
  }

  private Expression nested(Supplier<Expression> inner) {
    if (++nesting > NESTING_LIMIT) {
      throw place.error(
          "the expression is nested more than " + NESTING_LIMIT + " deep; flatten it");
    }
    Expression result = bounded(inner.get());
    nesting--;
    return result;
  }

  private Expression bounded(Expression expression) {
    if (expression.depth() > DEPTH_LIMIT) {
      throw place.error(
          "the expression chains more than "
              + DEPTH_LIMIT
              + " operations; use a table, or group its terms in brackets");
    }
    return expression;
  }

  private @Nullable String takeComparison() {
    for (String sign : List.of("<=", ">=", "==", "!=", "<", ">")) {
      if (take(sign)) {
        return sign;
      }
    }
    return null;
  }

  private boolean takeWord(String word) {
    int start = at;
    boolean found = word.equals(take(NAME));
    at = found ? at : start;
    return found;
  }

  private boolean take(String sign) {
    boolean found = text.startsWith(sign, skipSpace());
    at += found ? sign.length() : 0;
    return found;
  }

  private @Nullable String take(Pattern token) {
    Matcher matcher = token.matcher(text).region(skipSpace(), text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    at = matcher.end();
    return matcher.group();
  }

  private int skipSpace() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private BadInput fault(String wanted) {
    return place.error(
        "cannot read "
            + Spelling.quote(text)
            + ": expected "
            + wanted
            + (at < text.length() ? " at character " + (at + 1) : " at its end"));
  }
}
