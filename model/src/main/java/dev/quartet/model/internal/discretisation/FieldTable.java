package dev.quartet.model.internal.discretisation;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Fields;
import dev.quartet.model.internal.physics.InputChecks;
import dev.quartet.model.internal.value.InitialFromFile;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Records the unknowns of a subsystem, and lays them out in the state vector. */
public final class FieldTable implements Fields {
  private final List<Field> declared;
  private final InputChecks input;
  private final Layout layout = new Layout();
  private final List<Field> all = new ArrayList<>();
  private final List<Field> visible = new ArrayList<>();
  private final Set<Field> auxiliary = new HashSet<>();
  private final Set<Field> evolving = new HashSet<>();
  private final Map<Component, Expression> initialValues = new HashMap<>();
  private Optional<Function<State, double[]>> prescribed = Optional.empty();

  FieldTable(List<Field> declared, InputChecks input) {
    this.declared = declared;
    this.input = input;
    declared.forEach(field -> add(field, true));
  }

  @Override
  public Field get(String name) {
    return declared.stream().filter(field -> field.name().equals(name)).findFirst().orElseThrow();
  }

  @Override
  public List<Field> all() {
    return List.copyOf(all);
  }

  @Override
  public Field add(Field field, boolean visible) {
    layout.add(field);
    all.add(field);
    if (visible) {
      this.visible.add(field);
    }
    return field;
  }

  @Override
  public Field addAuxiliary(Field field) {
    auxiliary.add(field);
    return add(field, false);
  }

  @Override
  public void markEvolving(Field field) {
    evolving.add(field);
  }

  @Override
  public int offset(Field field) {
    return layout.offset(field);
  }

  @Override
  public int indexAtNode(Component component, int node) {
    return layout.place(component, component.space().indexAt(node));
  }

  @Override
  public void setInitial(Component unknown, Expression value) {
    initialValues.put(unknown, value);
  }

  @Override
  public void setInitial(Field unknown, Section entry, Key<Vec> key) {
    Optional<Expression> recalled =
        entry
            .find(key)
            .filter(
                given -> given.size() == 1 && given.get(0).operation() instanceof InitialFromFile)
            .map(given -> given.get(0));
    for (int axis = 0; axis < unknown.components(); axis++) {
      setInitial(
          unknown.component(axis),
          recalled.isPresent() ? recalled.get() : input.vector(entry, key).get(axis));
    }
  }

  @Override
  public void prescribeAll(Function<State, double[]> values) {
    prescribed = Optional.of(values);
  }

  Layout layout() {
    return layout;
  }

  List<Field> visible() {
    return List.copyOf(visible);
  }

  boolean isAuxiliary(Field field) {
    return auxiliary.contains(field);
  }

  boolean isMarkedEvolving(Field field) {
    return evolving.contains(field);
  }

  Map<Component, Expression> initialValues() {
    return Collections.unmodifiableMap(initialValues);
  }

  Optional<Function<State, double[]>> prescribed() {
    return prescribed;
  }
}
