package dev.quartet.physics.thermal.internal.contact;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.value.ByRegion;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Undefined;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Program;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import dev.quartet.numerics.internal.symbolic.Symbol;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The gap conductance and radiation law: the flux into the first of two faces, with its
 * derivatives, at many points.
 */
final class GapLaw {
  static final List<String> VARIABLES = List.of("gap", "T_first", "T_second");

  /** What is known at each point. */
  enum Given implements Symbol {
    FIRST,
    SECOND,
    GAP,
    X,
    Y,
    Z
  }

  /** The inflow, and its derivatives by the first's temperature, by the second's and by the gap. */
  static final int OUTPUTS = 4;

  private static final int BATCH = 256;

  private final Program program;
  private final List<Checked> checks;

  GapLaw(Expression conductance, Label region) {
    Expression bound =
        new Rewriter(
                (operation, operands) ->
                    operation instanceof ByRegion choice
                        ? choice.choose(region, operands)
                        : operation instanceof Variable variable
                            ? resolve(variable)
                            : operation.of(operands))
            .apply(conductance);
    bound.symbols(Undefined.class).stream()
        .findFirst()
        .ifPresent(
            missing -> {
              throw new BadInput(List.of(missing.problem()));
            });
    Rewriter bare = Checked.remover();
    Expression inflow = bare.apply(bound).times(Given.SECOND.of().minus(Given.FIRST.of()));
    List<Expression> checked = bound.find(Checked.class);
    checks = checked.stream().map(node -> (Checked) node.operation()).toList();
    program =
        new Program(
            Stream.concat(
                    Stream.of(
                        inflow,
                        inflow.derivative(Given.FIRST),
                        inflow.derivative(Given.SECOND),
                        inflow.derivative(Given.GAP)),
                    checked.stream().map(bare::apply))
                .toList());
  }

  private static Expression resolve(Variable variable) {
    return switch (variable.name()) {
      case "T" -> Given.FIRST.of().plus(Given.SECOND.of()).times(0.5);
      case "T_first" -> Given.FIRST.of();
      case "T_second" -> Given.SECOND.of();
      case "gap" -> Given.GAP.of();
      case "x" -> Given.X.of();
      case "y" -> Given.Y.of();
      case "z" -> Given.Z.of();
      case "t" -> Scalar.TIME.of();
      default ->
          throw variable
              .place()
              .error(
                  Spelling.quote(variable.name())
                      + " is not known in a contact; use parameters and gap, T, T_first, T_second,"
                      + " x, y, z and t");
    };
  }

  /**
   * Each output at each point. With {@code verifying} it throws {@link BadInput} if a value is out
   * of bounds.
   */
  double[][] evaluate(
      int count, ToDoubleBiFunction<Given, Integer> given, State state, boolean verifying) {
    Program.Batch batch = program.newBatch(BATCH);
    double[][] outputs = new double[OUTPUTS][count];
    for (int start = 0; start < count; start += BATCH) {
      int first = start;
      int size = Math.min(BATCH, count - first);
      for (int i = 0; i < program.inputs().size(); i++) {
        Symbol input = program.inputs().get(i);
        Arrays.setAll(
            batch.input(i),
            k ->
                input instanceof Given what
                    ? given.applyAsDouble(what, first + Math.min(k, size - 1))
                    : state.scalar((Scalar) input));
      }
      batch.run();
      IntStream.range(0, OUTPUTS)
          .forEach(k -> System.arraycopy(batch.output(k), 0, outputs[k], first, size));
      for (int k = 0; verifying && k < checks.size(); k++) {
        checks
            .get(k)
            .verify(
                Arrays.stream(batch.output(OUTPUTS + k)),
                " (at t = " + Numbers.brief(state.scalar(Scalar.TIME)) + ")");
      }
    }
    return outputs;
  }
}
