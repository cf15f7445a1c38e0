package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.value.Checked;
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
import java.util.stream.IntStream;

/**
 * The parts of a subsystem's data that depend on time alone. The step controller scans them, since
 * a step sees only its two ends and could pass over a pulse.
 *
 * @param moving the sources that depend on position too
 */
public record TimeFunctions(List<Expression> expressions, List<MovingSource> moving) {
  public static final TimeFunctions NONE = new TimeFunctions(List.of());

  public TimeFunctions(List<Expression> expressions) {
    this(expressions, List.of());
  }

  /** The largest such parts of some forms. */
  public static TimeFunctions in(Collection<Expression> forms) {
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
    forms.stream().filter(ofTimeAlone::contains).forEach(found::add);
    Rewriter bare = Checked.remover();
    return new TimeFunctions(
        found.stream()
            .filter(part -> part.symbols(Scalar.class).contains(Scalar.TIME))
            .map(bare::apply)
            .distinct()
            .toList());
  }

  /** The values of each function at some times. */
  public double[][] at(double[] times, Map<Scalar, Double> parameters) {
    Program program = new Program(expressions);
    Program.Batch batch = program.newBatch(times.length);
    for (int i = 0; i < program.inputs().size(); i++) {
      Scalar input = (Scalar) program.inputs().get(i);
      Double fixed = input.equals(Scalar.PICARD) ? Double.valueOf(0) : parameters.get(input);
      Arrays.setAll(batch.input(i), sample -> fixed == null ? times[sample] : fixed);
    }
    batch.run();
    return IntStream.range(0, expressions.size()).mapToObj(batch::output).toArray(double[][]::new);
  }
}
