package dev.quartet.model.internal.discretisation;

import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Fields;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.Outputs;
import dev.quartet.model.internal.value.ExpressionParser;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Records the {@link Outputs} of a subsystem. */
public final class OutputTable implements Outputs {
  private final Fields unknowns;
  private final Map<String, Vec> fields = new LinkedHashMap<>();
  private final List<Expression> requested = new ArrayList<>();
  private final Map<String, Double> figures = new LinkedHashMap<>();
  private final List<Function<Formulation, Diagnostic>> diagnostics = new ArrayList<>();

  OutputTable(Fields unknowns) {
    this.unknowns = unknowns;
  }

  @Override
  public void addField(String name, Vec value) {
    fields.put(name, value);
  }

  @Override
  public void addFigure(String name, double value) {
    figures.put(name, value);
  }

  @Override
  public void addDiagnostic(Function<Formulation, Diagnostic> factory) {
    diagnostics.add(factory);
  }

  /** Adds a field that the user has asked for under {@code results}. */
  public void addRequested(Name name, Expression value) {
    if (!ExpressionParser.isName(name.text())
        || fields.containsKey(name.text())
        || unknowns.all().stream().anyMatch(field -> field.name().equals(name.text()))) {
      throw name.place()
          .error(
              Spelling.quote(name.text())
                  + " cannot name a result; use letters, digits and _, and no name that the results"
                  + " have already");
    }
    addField(name.text(), value);
    requested.add(value);
  }

  Map<String, Vec> fields() {
    return Collections.unmodifiableMap(fields);
  }

  List<Expression> requested() {
    return List.copyOf(requested);
  }

  Map<String, Double> figures() {
    return Map.copyOf(figures);
  }

  List<Function<Formulation, Diagnostic>> diagnosticFactories() {
    return List.copyOf(diagnostics);
  }
}
