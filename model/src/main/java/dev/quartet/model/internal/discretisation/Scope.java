package dev.quartet.model.internal.discretisation;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.CoupledFields;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.InputChecks;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.physics.Variables;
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
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Resolves the names in one subsystem's expressions, region by region. */
public final class Scope implements Variables, AssemblyContext.Binder {
  private final Domain domain;
  private final Place place;
  private final InputChecks input;
  private final Mesh mesh;
  private final Calculus calculus;
  private final CoupledFields coupledFields;
  private final Map<String, Vec> prescribed = new HashMap<>();
  private final Map<Integer, Rewriter> binders = new HashMap<>();
  private final Set<String> expanding = new HashSet<>();

  Scope(Equations.Context context, InputChecks input) {
    domain = context.domain();
    place = context.place();
    mesh = domain.mesh();
    calculus = context.calculus();
    coupledFields = context.coupledFields();
    this.input = input;
  }

  @Override
  public Expression byRegion(IntFunction<Expression> value) {
    return ByRegion.over(
        mesh, place, region -> domain.covers(region) ? value.apply(region) : Expression.ZERO);
  }

  @Override
  public Vec vectorOrZero(String name) {
    return Vec.of(
        calculus.dimension(), axis -> whereProvided(name, components -> components.get(axis)));
  }

  @Override
  public void prescribe(String field, Section entry, Key<Vec> key) {
    entry.find(key).ifPresent(vector -> prescribed.put(field, input.vector(entry, key)));
  }

  @Override
  public boolean isPrescribed(String field) {
    return prescribed.containsKey(field);
  }

  @Override
  public void define(String variable, Expression value) {
    prescribed.put(variable, new Vec(List.of(value)));
  }

  @Override
  public void define(String vector, Vec value) {
    List<String> names = StandardFields.components(vector);
    IntStream.range(0, names.size())
        .forEach(
            axis ->
                define(names.get(axis), axis < value.size() ? value.get(axis) : Expression.ZERO));
  }

  @Override
  public boolean dependsOnFields(Expression value, Cells cells) {
    return cells.regions(mesh).anyMatch(region -> dependsOnFields(value, region));
  }

  @Override
  public Optional<Vec> field(String name, int region) {
    return Optional.ofNullable(prescribed.get(name)).or(() -> coupledFields.field(name, region));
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
    Optional<Expression> independent = StandardFields.independent(variable.name(), calculus);
    if (independent.isPresent()) {
      return independent.get();
    }
    StandardFields.Meaning meaning = StandardFields.meaning(variable.name());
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
