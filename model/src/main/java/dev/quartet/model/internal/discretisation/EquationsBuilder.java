package dev.quartet.model.internal.discretisation;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.Geometry;
import dev.quartet.model.internal.physics.InputChecks;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.physics.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Collects what a physics states. {@link DiscreteEquations} then turns that into a residual and a
 * Jacobian.
 */
public final class EquationsBuilder implements Equations {
  private final Context context;
  private final Cells elements;
  private final WeakForm weakForm = new WeakForm();
  private final InputChecks input;
  private final FieldTable fields;
  private final Scope variables;
  private final HintSet solver;
  private final TermList form;
  private final ConditionTable boundaries;
  private final GeometryChoice geometry;
  private final OutputTable outputs;
  private final List<Function<Formulation, InternalVariables>> internalVariables =
      new ArrayList<>();

  public EquationsBuilder(Context context, Problems problems) {
    this.context = context;
    elements = Cells.elements(context.domain().elements());
    input = new InputChecks(context.domain(), context.calculus(), problems);
    fields = new FieldTable(context.unknowns(), input);
    variables = new Scope(context, input);
    solver = new HintSet(context.analysis());
    form = new TermList(this, weakForm, solver);
    boundaries = new ConditionTable(this, weakForm, fields.layout());
    geometry = new GeometryChoice(this, context, fields.layout(), variables);
    outputs = new OutputTable(fields);
  }

  @Override
  public Context context() {
    return context;
  }

  @Override
  public Cells elements() {
    return elements;
  }

  @Override
  public void addInternalVariables(Function<Formulation, InternalVariables> factory) {
    internalVariables.add(factory);
  }

  @Override
  public FieldTable fields() {
    return fields;
  }

  @Override
  public Variables variables() {
    return variables;
  }

  @Override
  public TermList form() {
    return form;
  }

  @Override
  public ConditionTable boundaries() {
    return boundaries;
  }

  @Override
  public Geometry geometry() {
    return geometry;
  }

  @Override
  public OutputTable outputs() {
    return outputs;
  }

  @Override
  public HintSet solver() {
    return solver;
  }

  @Override
  public InputChecks input() {
    return input;
  }

  WeakForm weakForm() {
    return weakForm;
  }

  List<Function<Formulation, InternalVariables>> internalVariableFactories() {
    return List.copyOf(internalVariables);
  }
}
