package dev.quartet.model.internal.physics;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.Restraint;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.meshing.Parts;
import dev.quartet.model.internal.value.ByRegion;
import dev.quartet.model.internal.value.ExpressionParser;
import dev.quartet.model.internal.value.Recalled;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.Kinks;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Frozen;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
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
      Placement gauss,
      List<Field> unknowns,
      Optional<Domain> outline,
      Constants constants,
      Materials materials,
      Surroundings surroundings,
      Horizon horizon,
      boolean solvedHere,
      Workers workers) {}

  final Statement stated;
  private final Context context;
  private final Problems problems;
  private final Cells elements;
  private Motion motion;

  public Equations(Context context, Problems problems) {
    this.context = context;
    this.problems = problems;
    stated =
        new Statement(
            new Scope(context.domain.mesh(), context.calculus, context.surroundings),
            context.unknowns);
    elements = Cells.elements(context.domain.elements());
    motion =
        new Motion(
            Vec.zero(context.calculus.dimension()),
            Expression.ONE,
            element -> false,
            context.domain.mesh(),
            stated.layout);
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

  /** The material of each of the domain's regions that has one. */
  public Stream<Section> ownMaterials() {
    return domain().regions().boxed().flatMap(region -> materials().in(region).stream());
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

  public List<Field> unknowns() {
    return List.copyOf(stated.unknowns);
  }

  /** Where a field lies in the state. */
  public int offset(Field field) {
    return stated.layout.offset(field);
  }

  /** Where a component's value at a node lies in the state. */
  public int place(Component component, int node) {
    return stated.layout.place(component, component.space().indexAt(node));
  }

  /** A coefficient that Picard's method takes as given. */
  public Expression lagged(Expression value) {
    return (context.horizon.hasPicard() || stated.lags) && !value.isConstant()
        ? value.plus(Scalar.PICARD.of().times(Frozen.VALUE.of(value).minus(value)))
        : value;
  }

  /** Has {@link #lagged} coefficients lagged even if the case does not ask for Picard's method. */
  void allowPicard() {
    stated.lags = context.horizon.hasSteadyStage();
  }

  /** See {@link Traits}. To be called before any coefficient is {@link #lagged}. */
  public void markAsThroughFlow() {
    allowPicard();
    stated.throughFlow = stated.lags;
  }

  /** An expression for each of the domain's regions, and zero in the others. */
  public Expression byRegion(IntFunction<Expression> value) {
    return ByRegion.over(
        domain().mesh(),
        context.place,
        region -> domain().covers(region) ? value.apply(region) : Expression.ZERO);
  }

  /** Something made of a field where that is provided, and zero elsewhere. */
  public Expression wherever(String field, Function<Vec, Expression> value) {
    return byRegion(region -> stated.scope.field(field, region).map(value).orElse(Expression.ZERO));
  }

  /** A vector field where it is provided, and zero elsewhere. */
  Vec vectorOrZero(String field) {
    return Vec.of(
        calculus().dimension(), axis -> wherever(field, components -> components.get(axis)));
  }

  /** Takes a vector field from a key of the subsystem, if that is given, instead of a provider. */
  public void prescribe(String field, Section entry, Key<Vec> key) {
    entry.find(key).ifPresent(vector -> stated.scope.prescribe(field, vector(entry, key)));
  }

  /** Says what one of {@link Physics#variables} stands for. */
  public void define(String variable, Expression value) {
    stated.scope.prescribe(variable, new Vec(List.of(value)));
  }

  /** The same for each of a vector's {@link Vocabulary#components}. */
  public void define(String vector, Vec value) {
    List<String> names = Vocabulary.components(vector);
    IntStream.range(0, names.size())
        .forEach(
            axis ->
                define(names.get(axis), axis < value.size() ? value.get(axis) : Expression.ZERO));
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

  /** Does something for each item. A fault in one spares the rest. */
  public <T> void forEach(Collection<T> items, Consumer<T> action) {
    problems.forEach(items, action);
  }

  /** Tells the user of something that is allowed, but probably not meant. */
  public void warn(Place place, String message) {
    problems.warn(place, message);
  }

  /** Adds an integral over the domain, which must be linear in the test functions. */
  public void add(Expression integrand) {
    add(new WeakForm.Term(elements, integrand));
  }

  /** Adds a term in those elements that are present. */
  public void add(WeakForm.Term term) {
    stated.form.add(motion.confine(term));
  }

  /** Adds a term whether or not its elements are. */
  public void addRegardless(WeakForm.Term term) {
    stated.form.add(term);
  }

  /** Adds nothing, but has a value's limits watched and the fields that it reads brought in. */
  public void watch(Cells cells, Expression value) {
    add(new WeakForm.Term(cells, value));
  }

  /** Adds each of a field's values to its own equation. */
  public void addIdentity(Field unknown) {
    IntStream.range(offset(unknown), offset(unknown) + unknown.size())
        .forEach(row -> stated.form.addLinear(row, row, 1));
  }

  void addLinear(Field row, Field column, SparseMatrix matrix, double factor) {
    stated.linearTerms.add(new Statement.LinearTerm(row, column, matrix.times(factor)));
  }

  public void addUnassembled(Unassembled part) {
    stated.unassembled = Optional.of(part);
  }

  /** It is made once the equations are finished. */
  public void addAnnex(Function<Formulation, Annex> annex) {
    stated.annexes.add(annex);
  }

  /** Has solutions examined for warnings. It is made once the equations are finished. */
  public void addDiagnostic(Function<Formulation, Diagnostic> diagnostic) {
    stated.diagnostics.add(diagnostic);
  }

  public void addKinks(Kinks kinks) {
    stated.kinks.add(kinks);
  }

  /**
   * Adds an unknown that no other subsystem reads by name; the results have it if it is {@code
   * visible}.
   */
  public Field addUnknown(Field field, boolean visible) {
    stated.layout.add(field);
    stated.unknowns.add(field);
    if (visible) {
      stated.shown.add(field);
    }
    return field;
  }

  /** Adds an unknown that only serves the others. */
  public Field addAuxiliary(Field field) {
    stated.auxiliary.add(field);
    return addUnknown(field, false);
  }

  /** Says that a field has a time derivative, which its forms write out by themselves. */
  public void evolves(Field field) {
    stated.evolving.add(field);
  }

  /** In place of the materials' area or thickness. */
  public void setSection(Expression section) {
    stated.section = Optional.of(section);
  }

  public boolean isCollocated() {
    return stated.collocated;
  }

  public void restrain(Restraint restraint) {
    stated.form.add(restraint);
  }

  /** See {@link Traits}. */
  public void solveAtStart() {
    stated.solvedAtStart = true;
  }

  /** See {@link Traits}. */
  public void takeWholeSteps() {
    stated.wholeSteps = true;
  }

  /** See {@link Traits}. */
  public void keepStepsUndivided() {
    stated.undividedSteps = true;
  }

  public Balance balance(Component unknown) {
    return stated.balances.computeIfAbsent(unknown, key -> new Balance(unknown, stated.form));
  }

  /**
   * Holds a weighted sum of a component's values at a value. One more unknown enforces it, with
   * some shares in their equations.
   */
  public void constrain(Component unknown, double[] weights, double value, double[] shares) {
    int multiplier = stated.layout.reserve(1);
    stated.form.addConstant(multiplier, -value);
    for (int index = 0; index < weights.length; index++) {
      if (weights[index] != 0 || shares[index] != 0) {
        stated.form.addLinear(multiplier, stated.layout.place(unknown, index), weights[index]);
        stated.form.addLinear(stated.layout.place(unknown, index), multiplier, shares[index]);
      }
    }
  }

  public void start(Component unknown, Expression value) {
    stated.initialValues.put(unknown, value);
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
    followMaterial(element -> true);
  }

  /** The same, where it is known that only some elements can ever be absent. */
  public void followMaterial(IntPredicate mayVanish) {
    Expression presence =
        Expression.ONE.minus(
            wherever(
                Vocabulary.ELEMENT_STATUS,
                status -> status.get(0).lessThan(Expression.constant(0.5))));
    motion =
        new Motion(
            context.surroundings.throughout(Vocabulary.DISPLACEMENT).orElse(motion.displacement()),
            presence,
            presence.is(1) ? element -> false : mayVanish,
            domain().mesh(),
            stated.layout);
  }

  /** Has them solved on the geometry that one of its own unknowns displaces. */
  public void moveWith(Field displacement) {
    motion =
        new Motion(
            displacement.vector(),
            Expression.ONE,
            element -> false,
            domain().mesh(),
            stated.layout);
  }

  public Motion motion() {
    return motion;
  }

  /**
   * A value that is the same everywhere, for use outside the forms. Its limits are watched all the
   * same.
   */
  public ToDoubleFunction<State> uniform(Expression value) {
    Cells one = Cells.elements(domain().elements().limit(1));
    stated.form.add(one, value);
    Samples sample = new Samples(settingAtRest(), one, Placement.NODES, value);
    return state -> sample.range(state).min();
  }

  /**
   * Gives an inflow to whoever solves for the field that this physics acts on. {@code onReceipt} is
   * called with that subsystem's equations and the faces that it takes.
   */
  public void supplyTo(
      int[] faces,
      Expression inflow,
      Optional<Expression> ambient,
      BiConsumer<Equations, int[]> onReceipt) {
    stated.gifts.add(
        new Statement.Gift(Cells.faces(Arrays.stream(faces)), inflow, ambient, onReceipt));
  }

  /**
   * Takes those of another subsystem's inflows that enter this one's domain, and tells if there
   * were any.
   */
  public boolean receive(Equations giver, Component unknown) {
    boolean any = false;
    for (Statement.Gift gift : giver.stated.gifts) {
      int[] faces = gift.faces().where(domain()::contains).faces().toArray();
      balance(unknown).supply(faces, gift.inflow());
      gift.ambient().ifPresent(ambient -> level(unknown).drawnTo(faces, ambient));
      gift.onReceipt().accept(this, faces);
      any |= faces.length > 0;
    }
    return any;
  }

  /** Puts a figure into the plan and the summary. */
  public void report(String name, double value) {
    stated.figures.put(name, value);
  }

  /** Says that the unknowns are not solved for, but follow from the time and the step's start. */
  void replay(Function<State, double[]> valuesAt) {
    stated.replay = Optional.of(valuesAt);
  }

  /** Where a field is provided on the subsystem's faces alone. */
  public List<Surroundings.OnFaces> onFaces(String field) {
    return context.surroundings.onFaces(field);
  }

  /** Names a field that follows from the solution, for the result files and for external codes. */
  public void offer(String name, Vec value) {
    stated.offers.put(name, value);
  }

  public void offer(String name, Expression value) {
    offer(name, new Vec(List.of(value)));
  }

  /** Offers a value that the user has written. */
  public void show(Name name, Expression value) {
    if (!ExpressionParser.isName(name.text())
        || stated.offers.containsKey(name.text())
        || stated.unknowns.stream().anyMatch(field -> field.name().equals(name.text()))) {
      throw name.place()
          .error(
              Spelling.quote(name.text())
                  + " cannot name a result; use letters, digits and _, and no name that the results"
                  + " have already");
    }
    offer(name.text(), value);
    stated.requested.add(value);
  }

  Level level(Component unknown, Expression source, Place place, String remedy) {
    return stated.levels.computeIfAbsent(
        unknown, key -> new Level(this, unknown, source, place, remedy));
  }

  public Level level(Component unknown) {
    return requireNonNull(stated.levels.get(unknown));
  }

  /** Whether an unknown obeys the equation of advection and diffusion. */
  public boolean hasLevel(Component unknown) {
    return stated.levels.containsKey(unknown);
  }

  /** The volume that each function of a component's space stands for. */
  public double[] volumes(Component unknown) {
    double[] all =
        Assembler.vector(
            settingAtRest(), elements, unknown.test(), State.steady(Doubles.adopt(), Map.of()));
    return IntStream.range(0, unknown.space().size())
        .mapToDouble(index -> all[stated.layout.place(unknown, index)])
        .toArray();
  }

  /** Has something that no field affects checked at the start of every interval. */
  public void check(Check check) {
    stated.checks.add(check);
  }

  /** Whether a value depends on some field in any of the regions of some cells. */
  public boolean dependsOnFields(Expression value, Cells cells) {
    return cells.regions(domain().mesh()).anyMatch(region -> dependsOnFields(value, region));
  }

  boolean dependsOnFields(Expression value, int region) {
    return !stated.scope.bind(value, region).symbols(FieldValue.class).isEmpty();
  }

  /** For evaluating what depends on no field while the equations are still being stated. */
  public Setting settingAtRest() {
    return new Setting(
        domain().mesh(),
        calculus(),
        Vec.zero(calculus().dimension()),
        stated.section.orElseGet(materials()::section),
        context.gauss,
        stated.collocated,
        stated.layout,
        stated.scope,
        context.workers);
  }
}
