package dev.quartet.physics.thermal.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.IntegrationRule;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.value.PointFunction;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/**
 * Element birth and death, as discrete events between steps. The status of each element is an
 * unknown that no solve changes, so other subsystems read it like any field.
 */
final class ElementActivation {
  private static final StoredVariable NEWBORN = new StoredVariable("newborn", Stored.Per.ELEMENT);
  private static final String BORN = "born";

  private static final Key<List<Name>> REGION =
      Key.optional(
          "region",
          Types.NAMES,
          "the regions whose elements it concerns; for a death, by default all");
  private static final Key<Expression> AT =
      Key.optional(
          "at",
          Values.OF_POSITION,
          "the time, which may differ from element to element; a step lands on each");
  private static final Key<Expression> WHEN =
      Key.optional(
          "when",
          Values.ANY,
          "or a condition at the element's centre, such as T > 900, T_rate > 50 or A < 0.01");
  private static final Key<Expression> TEMPERATURE =
      Key.optional(
          "temperature",
          Values.OF_PLACE_AND_TIME,
          "of the new material; by default that of its nodes");
  static final Key<List<Section>> BIRTHS =
      Key.optional(
          "births",
          Types.section(
                  List.of(REGION, AT, WHEN, TEMPERATURE),
                  keys -> {
                    keys.requireAny(List.of(REGION));
                    keys.oneOf(List.of(AT, WHEN));
                  })
              .list(),
          "elements that are absent until their time");
  static final Key<List<Section>> DEATHS =
      Key.optional(
          "deaths",
          Types.section(List.of(REGION, AT, WHEN), keys -> keys.oneOf(List.of(AT, WHEN))).list(),
          "elements that are removed, for good");

  private final Equations equations;
  private final Mesh mesh;
  private final Map<Integer, Section> births = new HashMap<>();
  private final List<Event> events = new ArrayList<>();

  private record Event(Section keys, boolean isBirth, BitSet regions) {}

  static boolean isAskedFor(Section entry) {
    return !entry.all(BIRTHS).isEmpty() || !entry.all(DEATHS).isEmpty();
  }

  /** Makes the equations follow the elements' status, whether this subsystem or another sets it. */
  ElementActivation(Section entry, Equations equations) {
    this.equations = equations;
    mesh = equations.domain().mesh();
    if (!isAskedFor(entry)) {
      equations.geometry().followMaterial();
      return;
    }
    if (!equations.context().analysis().hasTransientStage()) {
      entry.refuse("happen only in time, and no stage has any", BIRTHS, DEATHS);
    }
    if (equations.context().coupledFields().isSupplied(StandardFields.ELEMENT_STATUS)) {
      entry.refuse(
          "cannot join an element_status from outside, unless inputs: {element_status: none}"
              + " disconnects that input",
          BIRTHS,
          DEATHS);
    }
    equations.input().forEach(entry.all(BIRTHS), keys -> add(keys, true));
    equations.input().forEach(entry.all(DEATHS), keys -> add(keys, false));
    equations
        .geometry()
        .followMaterial(
            element -> events.stream().anyMatch(event -> event.regions.get(mesh.region(element))));
    Component status = equations.fields().get(StandardFields.ELEMENT_STATUS).scalar();
    equations
        .fields()
        .setInitial(
            status,
            equations.variables().byRegion(region -> births.containsKey(region) ? ZERO : ONE));
    equations
        .form()
        .addInAllElements(
            new WeakForm.Term(
                equations.elements(),
                status.value().minus(Calculus.previous(status.value())).times(status.test()),
                new IntegrationRule(PointSet.CENTRE, IntegrationRule.Weight.ONE, true)));
    equations.addInternalVariables(formulation -> new StatusUpdate(formulation, status.field()));
  }

  private void add(Section keys, boolean isBirth) {
    BitSet regions =
        keys.has(REGION)
            ? NamedParts.regionsWithin(equations.domain(), keys.get(REGION), keys.place(REGION))
            : equations.domain().regions().collect(BitSet::new, BitSet::set, BitSet::or);

    if (isBirth && regions.stream().anyMatch(region -> births.put(region, keys) != null)) {
      throw keys.place(REGION).error("has a birth already; give each region one");
    }
    events.add(new Event(keys, isBirth, regions));
  }

  /**
   * The temperature at the start of a step. A new element starts at its own temperature, even at
   * nodes that it shares with old ones.
   */
  Expression before(Component temperature) {
    Expression previous = Calculus.previous(temperature.value());
    return births.isEmpty()
        ? previous
        : equations
            .variables()
            .byRegion(
                region ->
                    Optional.ofNullable(births.get(region))
                        .flatMap(keys -> keys.find(TEMPERATURE))
                        .map(given -> select(NEWBORN.of(), Calculus.previous(given), previous))
                        .orElse(previous));
  }

  private final class StatusUpdate implements InternalVariables {
    private final Formulation formulation;
    private final Field status;

    /** For each event, which of the mesh's elements are due. */
    private final List<Function<State, IntPredicate>> tests = new ArrayList<>();

    private final DoubleStream.Builder times = DoubleStream.builder();
    private final Doubles allTimes;

    StatusUpdate(Formulation formulation, Field status) {
      this.formulation = formulation;
      this.status = status;
      for (Event event : events) {
        Cells cells =
            equations.elements().where(element -> event.regions.get(mesh.region(element)));
        tests.add(
            event.keys.has(AT)
                ? byTime(event.keys, cells.elements().toArray())
                : byCondition(event.keys.get(WHEN), cells));
      }
      allTimes = Doubles.adopt(times.build().toArray());
    }

    private Function<State, IntPredicate> byTime(Section keys, int[] elements) {
      double[] due =
          PointFunction.evaluate(
              keys.get(AT), elements.length, i -> mesh.cell(elements[i]).centre());
      Arrays.stream(due).forEach(times);
      return state ->
          element -> due[Arrays.binarySearch(elements, element)] <= state.scalar(Scalar.TIME);
    }

    private Function<State, IntPredicate> byCondition(Expression condition, Cells cells) {
      for (Expression comparison : condition.find(Arithmetic.class)) {
        if ((comparison.operation() == Arithmetic.LESS
                || comparison.operation() == Arithmetic.LESS_OR_EQUAL)
            && comparison.operand(0).isConstant()
            && comparison.operand(1).operation() instanceof Variable variable
            && variable.name().equals("t")) {
          times.add(comparison.operand(0).value());
        }
      }
      formulation.observe(new WeakForm.Term(cells, condition), PointSet.CENTRE);
      Samples samples =
          new Samples(formulation.assemblyContext(), cells, PointSet.CENTRE, condition);
      return state -> {
        double[] truths = samples.perElement(state);
        return element -> truths[element] != 0;
      };
    }

    @Override
    public Optional<double[]> eventTimes() {
      return Optional.of(allTimes.toArray());
    }

    @Override
    public Optional<SubsystemHistory> applyEvents(State settled, SubsystemHistory history) {
      State state = justAfter(settled);
      double[] values = history.state().toArray();
      double[] born =
          history
              .stored()
              .getOrDefault(BORN, Doubles.adopt(new double[mesh.elementCount()]))
              .toArray();
      double[] newborn = new double[born.length];
      for (int i = 0; i < events.size(); i++) {
        Event event = events.get(i);
        IntPredicate due = tests.get(i).apply(state);
        for (int element :
            equations
                .domain()
                .elements()
                .filter(each -> event.regions.get(mesh.region(each)))
                .filter(due)
                .toArray()) {
          int place = formulation.offset(status) + status.space().index(element, 0);
          if (event.isBirth && born[element] == 0) {
            born[element] = 1;
            newborn[element] = 1;
            values[place] = 1;
          } else if (!event.isBirth && values[place] >= 0.5 && newborn[element] == 0) {
            values[place] = 0;
          }
        }
      }
      if (Doubles.adopt(values).hasValuesOf(history.state())) {
        return Optional.empty();
      }
      Map<String, Doubles> stored = new HashMap<>(history.stored());
      stored.put(BORN, Doubles.adopt(born));
      stored.put(NEWBORN.key(), Doubles.adopt(newborn));
      return Optional.of(
          new SubsystemHistory(Doubles.adopt(values), Map.copyOf(stored), history.duration(), 0));
    }

    /** The state a roundoff error later, so that t > 5 is true for the step that starts at 5. */
    private static State justAfter(State state) {
      Map<Scalar, Double> scalars = new HashMap<>(state.scalars());
      scalars.put(Scalar.TIME, Math.nextUp(state.scalar(Scalar.TIME) * (1 + 1e-11)));
      return new State(state.current(), state.previous(), scalars, state.stored(), state.start());
    }

    @Override
    public Map<String, Doubles> commit(Interval interval, State state) {
      return Optional.ofNullable(state.stored().get(BORN))
          .map(born -> Map.of(BORN, born))
          .orElse(Map.of());
    }
  }
}
