package dev.quartet.model.internal.physics;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.meshing.Parts;
import dev.quartet.model.internal.value.ByRegion;
import dev.quartet.model.internal.value.Recalled;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a physics states its equations to, and looks its surroundings up in. */
public final class Equations {
  /** A condition on a moment that throws {@link BadInput} when it does not hold. */
  public interface Check {
    void verify(State state);
  }

  /**
   * What the case gives a subsystem to work with.
   *
   * @param outline the subsystem's own mesh, if it acts on a field that lives on another
   * @param unknowns the subsystem's own fields
   * @param solvedHere false if another machine solves it, so that costly preparations can be left
   */
  public record Context(
      Place place,
      Domain domain,
      Calculus calculus,
      List<Field> unknowns,
      Optional<Domain> outline,
      Constants constants,
      Materials materials,
      Surroundings surroundings,
      boolean hasSteadyStage,
      boolean hasTransientStage,
      boolean solvedHere,
      Workers workers) {}

  /** A matrix times one field, in the equations of another. */
  record LinearTerm(Field row, Field column, SparseMatrix matrix) {}

  private record Gift(Cells faces, Expression inflow, Optional<Expression> ambient) {}

  private final List<Gift> gifts = new ArrayList<>();
  private final List<Field> shown = new ArrayList<>();
  private final Map<String, Double> figures = new LinkedHashMap<>();
  private Optional<Unassembled> unassembled = Optional.empty();
  private final Context context;
  private final Problems problems;
  private final Scope scope;
  private final Cells elements;
  private final Layout layout = new Layout();
  private final WeakForm form = new WeakForm();
  private final Map<Component, Balance> balances = new LinkedHashMap<>();
  private final Map<Component, Expression> initialValues = new HashMap<>();
  private final Map<Component, Level> levels = new LinkedHashMap<>();
  private final Map<String, Vec> offers = new LinkedHashMap<>();
  private final List<LinearTerm> linearTerms = new ArrayList<>();
  private final List<Field> added = new ArrayList<>();
  private Optional<DoubleFunction<double[]>> replay = Optional.empty();
  private Motion motion;
  private final List<Check> checks = new ArrayList<>();

  public Equations(Context context, Problems problems) {
    this.context = context;
    this.problems = problems;
    scope = new Scope(context.domain.mesh(), context.calculus, context.surroundings);
    elements = Cells.elements(context.domain.elements());
    context.unknowns.forEach(layout::add);
    motion =
        new Motion(
            Vec.zero(context.calculus.dimension()), Expression.ONE, context.domain.mesh(), layout);
  }

  public Context context() {
    return context;
  }

  public Calculus calculus() {
    return context.calculus;
  }

  public Domain domain() {
    return context.domain;
  }

  public Materials materials() {
    return context.materials;
  }

  /** All elements of the domain. */
  public Cells elements() {
    return elements;
  }

  public Field unknown(String name) {
    return context.unknowns.stream()
        .filter(field -> field.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** Something made of a field where that is provided, and zero elsewhere. */
  public Expression wherever(String field, Function<Vec, Expression> value) {
    return ByRegion.over(
        domain().mesh(),
        context.place,
        region ->
            domain().covers(region)
                ? scope.field(field, region).map(value).orElse(Expression.ZERO)
                : Expression.ZERO);
  }

  /** A vector field where it is provided, and zero elsewhere. */
  public Vec vectorOrZero(String field) {
    return Vec.of(
        calculus().dimension(), axis -> wherever(field, components -> components.get(axis)));
  }

  /** The share by which the fields that declare an expansion make a fluid lighter. */
  public Expression expansionBySpecies() {
    return ByRegion.over(
        domain().mesh(),
        context.place,
        region ->
            domain().covers(region) ? context.surroundings.expansion(region) : Expression.ZERO);
  }

  /** Takes a vector field from a key of the subsystem, if that is given, instead of a provider. */
  public void prescribe(String field, Section entry, Key<Vec> key) {
    entry.find(key).ifPresent(vector -> scope.prescribe(field, vector(entry, key)));
  }

  /** The value of a key, or zero, after checking that it has a component for each axis. */
  public Vec vector(Section section, Key<Vec> key) {
    return section
        .find(key)
        .map(vector -> new Vec(perAxis(vector.components(), section.place(key))))
        .orElse(Vec.zero(calculus().dimension()));
  }

  public <T> List<T> perAxis(List<T> components, Place place) {
    if (components.size() != calculus().dimension()) {
      throw place.error(
          "needs "
              + calculus().dimension()
              + " components, one for each axis, but has "
              + components.size());
    }
    return components;
  }

  /**
   * Hands over each entry of a list of boundaries with its faces. A fault in one spares the rest.
   */
  public void forEachBoundary(List<Section> entries, BiConsumer<Section, int[]> action) {
    forEach(
        entries, entry -> action.accept(entry, Parts.faces(domain(), entry.get(Boundaries.WHERE))));
  }

  /** Tells the user of something that is allowed, but probably not meant. */
  public void warn(Place place, String message) {
    problems.warn(place, message);
  }

  /** Does something for each item. A fault in one spares the rest. */
  public <T> void forEach(Collection<T> items, Consumer<T> action) {
    problems.forEach(items, action);
  }

  /** Adds an integral over the domain, which must be linear in the test functions. */
  public void add(Expression integrand) {
    form.add(elements, motion.presence().times(integrand));
  }

  public Balance balance(Component unknown) {
    return balances.computeIfAbsent(unknown, key -> new Balance(unknown, form));
  }

  /** Holds a weighted sum of a component's values at zero, with one more unknown to enforce it. */
  public void constrain(Component unknown, double[] weights) {
    int multiplier = layout.reserve(1);
    for (int index = 0; index < weights.length; index++) {
      if (weights[index] != 0) {
        form.addLinear(multiplier, layout.place(unknown, index), weights[index]);
        form.addLinear(layout.place(unknown, index), multiplier, weights[index]);
      }
    }
  }

  public void start(Component unknown, Expression value) {
    initialValues.put(unknown, value);
  }

  /**
   * Starts a vector from a key that has a value for each axis, or one place to recall them all
   * from.
   */
  public void start(Field unknown, Section entry, Key<Vec> key) {
    Optional<Expression> recalled =
        entry
            .find(key)
            .filter(given -> given.size() == 1 && given.get(0).operation() instanceof Recalled)
            .map(given -> given.get(0));
    for (int axis = 0; axis < unknown.components(); axis++) {
      start(
          unknown.component(axis),
          recalled.isPresent() ? recalled.get() : vector(entry, key).get(axis));
    }
  }

  /**
   * Has the equations solved on the displaced geometry, and only in the elements that are present.
   */
  public void followMaterial() {
    motion =
        new Motion(
            context.surroundings.throughout(Vocabulary.DISPLACEMENT).orElse(motion.displacement()),
            Expression.ONE.minus(
                wherever(
                    Vocabulary.ELEMENT_STATUS,
                    status -> status.get(0).lessThan(Expression.constant(0.5)))),
            domain().mesh(),
            layout);
  }

  public Motion motion() {
    return motion;
  }

  /** Where a field lies in the state. */
  public int offset(Field field) {
    return layout.offset(field);
  }

  /**
   * A value that is the same everywhere, for use outside the forms. Its limits are watched all the
   * same.
   */
  public ToDoubleFunction<State> uniform(Expression value) {
    Cells one = Cells.elements(domain().elements().limit(1));
    form.add(one, value);
    Samples sample = new Samples(settingAtRest(), one, Placement.NODES, value);
    return state -> sample.range(state).min();
  }

  /** Adds an integral over some faces. */
  public void addOnFaces(int[] faces, Expression integrand) {
    form.add(Cells.faces(Arrays.stream(faces)), integrand);
  }

  /** Adds each of a field's values to its own equation. */
  public void addIdentity(Field unknown) {
    IntStream.range(offset(unknown), offset(unknown) + unknown.size())
        .forEach(row -> form.addLinear(row, row, 1));
  }

  public void addUnassembled(Unassembled part) {
    unassembled = Optional.of(part);
  }

  /** Gives an inflow to whoever solves for the field that this physics acts on. */
  public void supplyTo(int[] faces, Expression inflow, Optional<Expression> ambient) {
    gifts.add(new Gift(Cells.faces(Arrays.stream(faces)), inflow, ambient));
  }

  /**
   * Takes those of another subsystem's inflows that enter this one's domain, and tells if there
   * were any.
   */
  public boolean receive(Equations giver, Component unknown) {
    boolean any = false;
    for (Gift gift : giver.gifts) {
      int[] faces = gift.faces.where(domain()::contains).faces().toArray();
      balance(unknown).supply(faces, gift.inflow);
      gift.ambient.ifPresent(ambient -> level(unknown).drawnTo(faces, ambient));
      any |= faces.length > 0;
    }
    return any;
  }

  /** Puts a figure into the plan and the summary. */
  public void report(String name, double value) {
    figures.put(name, value);
  }

  Map<String, Double> figures() {
    return Map.copyOf(figures);
  }

  Optional<Unassembled> unassembled() {
    return unassembled;
  }

  List<Field> shown() {
    return Stream.concat(context.unknowns.stream(), shown.stream()).toList();
  }

  /** Says that the unknowns are not solved for, but known at every time. */
  void replay(DoubleFunction<double[]> valuesAt) {
    replay = Optional.of(valuesAt);
  }

  Optional<DoubleFunction<double[]>> replay() {
    return replay;
  }

  /** Where a field is provided on the subsystem's faces alone. */
  public List<Surroundings.OnFaces> onFaces(String field) {
    return context.surroundings.onFaces(field);
  }

  /** Names a field that follows from the solution, for the result files and for external codes. */
  public void offer(String name, Vec value) {
    offers.put(name, value);
  }

  Level level(Component unknown, Expression source, Place place, String remedy) {
    return levels.computeIfAbsent(unknown, key -> new Level(this, unknown, source, place, remedy));
  }

  public Level level(Component unknown) {
    return requireNonNull(levels.get(unknown));
  }

  /** Whether an unknown obeys the equation of advection and diffusion. */
  public boolean hasLevel(Component unknown) {
    return levels.containsKey(unknown);
  }

  /**
   * Adds an unknown that no other subsystem reads by name; the results have it if it is {@code
   * visible}.
   */
  public Field addUnknown(Field field, boolean visible) {
    layout.add(field);
    added.add(field);
    if (visible) {
      shown.add(field);
    }
    return field;
  }

  void addLinear(Field row, Field column, SparseMatrix matrix, double factor) {
    linearTerms.add(new LinearTerm(row, column, matrix.times(factor)));
  }

  /** The volume that each function of a component's space stands for. */
  public double[] volumes(Component unknown) {
    double[] all =
        Assembler.vector(
            settingAtRest(), elements, unknown.test(), State.steady(Doubles.adopt(), Map.of()));
    return IntStream.range(0, unknown.space().size())
        .mapToDouble(index -> all[layout.place(unknown, index)])
        .toArray();
  }

  /** Has something that no field affects checked at the start of every interval. */
  public void check(Check check) {
    checks.add(check);
  }

  /** Whether a value depends on some field in any of the regions of some cells. */
  public boolean dependsOnFields(Expression value, Cells cells) {
    return cells
        .regions(domain().mesh())
        .anyMatch(region -> !scope.bind(value, region).symbols(FieldValue.class).isEmpty());
  }

  /** For evaluating what depends on no field while the equations are still being stated. */
  public Setting settingAtRest() {
    return new Setting(
        domain().mesh(),
        calculus(),
        Vec.zero(calculus().dimension()),
        materials().section(),
        layout,
        scope,
        context.workers);
  }

  Scope scope() {
    return scope;
  }

  Layout layout() {
    return layout;
  }

  WeakForm form() {
    return form;
  }

  Map<Component, Balance> balances() {
    return balances;
  }

  Map<Component, Expression> initialValues() {
    return initialValues;
  }

  Collection<Level> levels() {
    return levels.values();
  }

  public List<Field> unknowns() {
    return Stream.concat(context.unknowns.stream(), added.stream()).toList();
  }

  Map<String, Vec> offers() {
    return offers;
  }

  List<LinearTerm> linearTerms() {
    return linearTerms;
  }

  List<Check> checks() {
    return checks;
  }
}
