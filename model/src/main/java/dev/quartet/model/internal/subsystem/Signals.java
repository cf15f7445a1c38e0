package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Table;
import dev.quartet.numerics.internal.symbolic.Computable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import dev.quartet.numerics.internal.symbolic.Program;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The parts of a subsystem's data that depend on time alone. An adaptive step sees only its two
 * ends, so it would stride over a pulse between them unless it is told.
 */
public record Signals(List<Expression> expressions) {
  public static final Signals NONE = new Signals(List.of());

  private static final int SAMPLES = 1 << 15;

  /** The largest such parts of some forms. */
  public static Signals in(Collection<Expression> forms) {
    Set<Expression> found = new LinkedHashSet<>();
    Set<Expression> ofTimeAlone = new HashSet<>();
    for (Expression node :
        forms.stream().flatMap(form -> form.find(Operation.class).stream()).toList()) {
      boolean evaluable =
          node.isConstant()
              || node.operation() instanceof Scalar
              || node.operation() instanceof Computable
              || node.operation() instanceof Checked;
      if (evaluable && ofTimeAlone.containsAll(node.operands())) {
        ofTimeAlone.add(node);
      } else {
        node.operands().stream().filter(ofTimeAlone::contains).forEach(found::add);
      }
    }
    Rewriter bare = Checked.remover();
    return new Signals(
        found.stream()
            .filter(part -> part.symbols(Scalar.class).contains(Scalar.TIME))
            .map(bare::apply)
            .distinct()
            .toList());
  }

  /** Fine, even times from start to end, and the rows of tables of time between them. */
  public double[] times(double start, double end) {
    DoubleStream rows =
        expressions.stream()
            .flatMap(signal -> signal.find(Table.class).stream())
            .filter(table -> table.operand(0).equals(Scalar.TIME.of()))
            .flatMapToDouble(table -> ((Table) table.operation()).arguments());
    return DoubleStream.concat(
            IntStream.rangeClosed(0, SAMPLES).mapToDouble(i -> start + (end - start) * i / SAMPLES),
            rows.filter(time -> time > start && time < end))
        .sorted()
        .toArray();
  }

  /** Each signal at some times. */
  public double[][] at(double[] times, Map<Scalar, Double> parameters) {
    Program program = new Program(expressions);
    Program.Batch batch = program.newBatch(times.length);
    for (int i = 0; i < program.inputs().size(); i++) {
      Double fixed = parameters.get((Scalar) program.inputs().get(i));
      Arrays.setAll(batch.input(i), sample -> fixed == null ? times[sample] : fixed);
    }
    batch.run();
    return IntStream.range(0, expressions.size()).mapToObj(batch::output).toArray(double[][]::new);
  }
}
