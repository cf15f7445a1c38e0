package dev.quartet.model.internal.builtin;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.Form;
import dev.quartet.model.PhysicsPlugin;
import dev.quartet.model.Term;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.value.ExpressionParser;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Adapts a user's {@link PhysicsPlugin} to the internal API, and gives it the usual keys, boundary
 * conditions and checks.
 */
public final class PluginAdapter implements Physics {
  private static final Key<Map<String, Expression>> INITIAL =
      Key.optional("initial", Values.INITIAL.byName(), "for each field; by default 0");
  private static final Key<Map<String, Expression>> VALUE =
      Key.optional("value", Values.ANY.byName(), "prescribes each field that it lists");
  private static final Key<Map<String, Expression>> FLUX =
      Key.optional("flux", Values.ANY.byName(), "for each field, an inflow per area");
  private static final Key<List<Section>> BOUNDARIES =
      BoundaryKeys.key("faces without an entry have no inflow", VALUE, FLUX);

  private final PhysicsPlugin plugin;
  private final Map<String, Key<Expression>> properties = new LinkedHashMap<>();

  public PluginAdapter(PhysicsPlugin plugin) {
    this.plugin = plugin;
    plugin
        .properties()
        .forEach(
            name ->
                properties.put(
                    name, Key.required(name, Values.ANY, "a property of " + plugin.name())));
  }

  @Override
  public String name() {
    return plugin.name();
  }

  @Override
  public List<Key<?>> keys() {
    return Stream.<Key<?>>concat(properties.values().stream(), Stream.of(INITIAL, BOUNDARIES))
        .toList();
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    if (plugin.fields().isEmpty() || !plugin.fields().stream().allMatch(StandardFields::isFree)) {
      throw entry
          .place()
          .error(
              "the plug-in "
                  + name()
                  + " has the fields "
                  + plugin.fields()
                  + "; it needs at least one, and none with the name of a variable");
    }
    return plugin.fields().stream().distinct().map(FieldDeclaration::scalar).toList();
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    equations.geometry().followMaterial();
    Stated form = new Stated(entry, equations);
    try {
      plugin.formulate(form);
    } catch (BadInput fault) {
      throw fault;
    } catch (RuntimeException | LinkageError thrown) {
      throw entry.place().error("the plug-in " + name() + " threw " + thrown + "; mend it");
    }
    plugin
        .fields()
        .forEach(field -> equations.boundaries().balance(form.own(field, entry.place())));
    entry
        .named(INITIAL)
        .forEach(
            (field, value) ->
                equations.fields().setInitial(form.own(field, entry.place(INITIAL)), value));
    equations
        .input()
        .forEachBoundary(
            entry.all(BOUNDARIES),
            (boundary, faces) -> {
              BoundaryKeys.requireArea(boundary, faces, FLUX);
              boundary
                  .named(VALUE)
                  .forEach(
                      (field, value) ->
                          equations
                              .boundaries()
                              .balance(form.own(field, boundary.place(VALUE)))
                              .addDirichlet(faces, value));
              boundary
                  .named(FLUX)
                  .forEach(
                      (field, value) ->
                          equations
                              .boundaries()
                              .balance(form.own(field, boundary.place(FLUX)))
                              .addFlux(faces, value));
            });
  }

  private final class Stated implements Form {
    private final Section entry;
    private final Equations equations;

    Stated(Section entry, Equations equations) {
      this.entry = entry;
      this.equations = equations;
    }

    Component own(String field, Place place) {
      if (!plugin.fields().contains(field)) {
        throw place.error(
            name()
                + " has no field "
                + Spelling.quote(field)
                + "; "
                + Spelling.advice(field, plugin.fields()));
      }
      return equations.fields().get(field).scalar();
    }

    @Override
    public int dimension() {
      return equations.calculus().dimension();
    }

    @Override
    public Term value(String expression) {
      return term(
          ExpressionParser.parse(
              expression, entry.place(), name -> new Variable(name, entry.place()).of()));
    }

    @Override
    public Term property(String key) {
      return term(
          entry.get(
              requireNonNull(properties.get(key), () -> key + " is not among its properties")));
    }

    @Override
    public Term rate(String field) {
      return term(Calculus.rate(own(field, entry.place())));
    }

    @Override
    public Term test(String field) {
      return term(own(field, entry.place()).test());
    }

    @Override
    public void add(Term integrand) {
      equations.add(((Symbolic) integrand).value);
    }

    private Term term(Expression value) {
      return new Symbolic(value, equations.calculus());
    }
  }

  private record Symbolic(Expression value, Calculus calculus) implements Term {
    @Override
    public Term plus(Term other) {
      return new Symbolic(value.plus(((Symbolic) other).value), calculus);
    }

    @Override
    public Term minus(Term other) {
      return new Symbolic(value.minus(((Symbolic) other).value), calculus);
    }

    @Override
    public Term times(Term other) {
      return new Symbolic(value.times(((Symbolic) other).value), calculus);
    }

    @Override
    public Term over(Term other) {
      return new Symbolic(value.over(((Symbolic) other).value), calculus);
    }

    @Override
    public Term derivative(int axis) {
      return new Symbolic(calculus.grad(value).get(axis), calculus);
    }
  }
}
