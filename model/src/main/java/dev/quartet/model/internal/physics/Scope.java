package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.value.ByRegion;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Undefined;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Says what the names in one subsystem's expressions stand for, region by region. */
public final class Scope implements Setting.Binder {
  private final Mesh mesh;
  private final Calculus calculus;
  private final Surroundings surroundings;
  private final Map<String, Vec> prescribed = new HashMap<>();
  private final Map<Integer, Rewriter> binders = new HashMap<>();
  private final Set<String> expanding = new HashSet<>();

  Scope(Mesh mesh, Calculus calculus, Surroundings surroundings) {
    this.mesh = mesh;
    this.calculus = calculus;
    this.surroundings = surroundings;
  }

  /** Has expressions read a field from the subsystem's own keys instead of from a provider. */
  void prescribe(String field, Vec components) {
    prescribed.put(field, components);
  }

  boolean isPrescribed(String field) {
    return prescribed.containsKey(field);
  }

  Optional<Vec> field(String name, int region) {
    return Optional.ofNullable(prescribed.get(name)).or(() -> surroundings.field(name, region));
  }

  /** Throws {@link BadInput} if the form needs something that the region lacks. */
  @Override
  public Expression bind(Expression form, int region) {
    Expression bound = binder(region).apply(form);
    List<Problem> missing =
        bound.symbols(Undefined.class).stream().map(Undefined::problem).toList();
    if (!missing.isEmpty()) {
      throw new BadInput(missing);
    }
    return Checked.verified(bound);
  }

  private Rewriter binder(int region) {
    return binders.computeIfAbsent(
        region,
        key ->
            new Rewriter(
                (operation, operands) -> {
                  if (operation instanceof ByRegion choice) {
                    return choice.choose(mesh.regions().get(region), operands);
                  }
                  return operation instanceof Variable variable
                      ? resolve(variable, region)
                      : operation.of(operands);
                }));
  }

  private Expression resolve(Variable variable, int region) {
    Optional<Expression> independent = Vocabulary.independent(variable.name(), calculus);
    if (independent.isPresent()) {
      return independent.get();
    }
    Vocabulary.Meaning meaning = Vocabulary.meaning(variable.name());
    Optional<Vec> components = field(meaning.field(), region);
    if (components.isEmpty()) {
      return Undefined.because(
          variable.place(),
          "uses "
              + variable.name()
              + ", but nothing provides "
              + meaning.field()
              + " in the region "
              + mesh.regions().get(region).name()
              + "; add a subsystem that does, or confine the value with by_region");
    }
    if (!expanding.add(meaning.field())) {
      return Undefined.because(
          variable.place(),
          "defines "
              + meaning.field()
              + " in terms of itself; write it without "
              + variable.name());
    }
    try {
      return meaning.value().apply(components.get().map(binder(region)::apply), calculus);
    } finally {
      expanding.remove(meaning.field());
    }
  }
}
