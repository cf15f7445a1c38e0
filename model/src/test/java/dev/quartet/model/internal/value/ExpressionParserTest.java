package dev.quartet.model.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionParserTest {
  private static final Place PLACE = Place.of("case.yaml", 1);
  private static final Variable X = new Variable("x", PLACE);

  private static Expression parse(String text) {
    return ExpressionParser.parse(text, PLACE, name -> X.of());
  }

  private static double at(Expression expression, double x) {
    return PointFunction.evaluate(expression, 1, i -> new double[] {x})[0];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "-x^2; -9",
        "2^x^2; 512",
        "2^-1; 0.5",
        "2**x; 8",
        "1 - x - 1; -3",
        "12/x/2; 2",
        "2 + x*4; 14",
        "1.5D+1; 15",
        ".5e1; 5",
        "x > 2 and not x > 4; 1",
        "x < 2 or x == 3; 1",
        "1 < x < 2; 0",
        "x != 3; 0",
        "x and 5; 1",
        "if(x >= 3, 1, sqrt(-x)); 1",
        "max(1, x, 2); 3",
        "mod(-x, 2); 1",
        "log(exp(x)); 3",
        "atan2(0, -x)/pi; 1",
        "hypot(x, 4); 5",
        "erf(x) + erfc(x); 1"
      })
  void followsTheUsualRules(String text, double atThree) {
    assertThat(at(parse(text), 3)).isCloseTo(atThree, within(1e-14));
  }

  static Stream<String> differentiable() {
    return Stream.concat(
        Arrays.stream(MathFunction.values())
            .map(function -> function + (function == MathFunction.ACOSH ? "(1 + x)" : "(x*x)")),
        Stream.of(
            "x^x",
            "2^x",
            "x^2.5",
            "x^-3",
            "1/(1 + x)",
            "sqrt(x)",
            "abs(-x)",
            "log(x)",
            "atan2(x, x*x)",
            "min(x, x*x)",
            "max(x, x*x)",
            "if(x < 1, x^3, 0)"));
  }

  @ParameterizedTest
  @MethodSource("differentiable")
  void derivativesMatchDifferences(String text) {
    Expression f = parse(text);
    assertThat(at(f.derivative(X), 0.6))
        .isCloseTo((at(f, 0.6 + 1e-6) - at(f, 0.6 - 1e-6)) / 2e-6, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqrt(x*x)", "abs(x)^0.25", "atan2(x, x)"})
  void slopesAreFiniteWhereASpeedStartsFromRest(String text) {
    assertThat(at(parse(text).derivative(X), 0)).isZero();
  }

  @Test
  void depthIsLimited() {
    assertThatThrownBy(() -> parse("(".repeat(100_000)))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("nested");
    assertThatThrownBy(() -> parse("x" + "+x".repeat(100_000)))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("chains");
  }

  @Test
  void tooManyArgumentsAreToldTheMost() {
    assertThatThrownBy(() -> parse("hypot(1, 2, 3, 4)"))
        .hasMessageContaining("takes 2 or 3 arguments");
  }

  @Property(tries = 2000, seed = "9")
  void anyTextIsAnExpressionOrAnInputError(@ForAll long seed) {
    List<String> tokens =
        List.of(
            "x", "1", ".", "e", "+", "-", "*", "/", "^", "(", ")", ",", "<", "=", " and ", "not ",
            "if", "min", "sin", " ", "0");
    String text =
        new Random(seed)
            .ints(Math.floorMod(seed, 9), 0, tokens.size())
            .mapToObj(tokens::get)
            .collect(Collectors.joining());
    Throwable thrown = catchThrowable(() -> parse(text).derivative(X));
    assertThat(thrown == null || thrown instanceof BadInput).as(text).isTrue();
  }
}
