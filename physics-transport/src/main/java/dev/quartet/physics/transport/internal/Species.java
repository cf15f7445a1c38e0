package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.assembly.Rule;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.monitor.TransportAudit;
import dev.quartet.model.internal.physics.AdvectionDiffusion;
import dev.quartet.model.internal.physics.Anisotropy;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Boundaries;
import dev.quartet.model.internal.physics.BoundaryConditions;
import dev.quartet.model.internal.physics.Carrier;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Periodic;
import dev.quartet.model.internal.physics.Provision;
import dev.quartet.model.internal.physics.Store;
import dev.quartet.model.internal.physics.Vocabulary;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.solve.Segment;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * One entry of {@code species}. In a habitat that has the share φ of the volume:
 *
 * <pre>
 * capacity d(φ c)/dt + div(flux c + φ drift c) = div(φ D grad c) + φ source + what it exchanges
 * </pre>
 */
record Species(String name, Section keys) {
  private static final Key<Expression> INFLOW_VALUE =
      Key.optional(
          "inflow_value",
          Values.ANY,
          "the concentration of the fluid that enters; it does nothing where fluid leaves");
  private static final BoundaryConditions CONDITIONS =
      new BoundaryConditions(
          Key.optional("value", Values.ANY, "holds the concentration"),
          Key.optional(
              "flux", Values.ANY, "the amount that diffuses or drifts in, per area and time"),
          Key.optional(
              "transfer", BoundaryConditions.EXCHANGE, "an inflow of coefficient (ambient - c)"),
          Optional.of(INFLOW_VALUE),
          entry -> Optional.empty());

  private static final Key<List<Expression>> DIFFUSIVITY =
      Key.optional(
          "diffusivity",
          Anisotropy.of(Values.NOT_NEGATIVE),
          "the diffusion coefficient; needed unless it is prescribed");
  private static final Key<Expression> CAPACITY =
      Key.withDefault(
          "capacity",
          Values.POSITIVE,
          "1",
          "multiplies dc/dt, as a porosity or a retardation does");
  private static final Key<Expression> SOURCE =
      Key.withDefault("source", Values.ANY, "0", "the amount made per volume and time");
  private static final Key<Expression> INITIAL =
      Key.optional(
          "initial", Values.INITIAL, "the concentration at the start; by default the subsystem's");
  private static final Key<Expression> EXPANSION =
      Key.withDefault(
          "expansion",
          Values.ANY,
          "0",
          "the share by which each unit above reference makes a fluid lighter");
  private static final Key<Expression> REFERENCE =
      Key.withDefault("reference", Values.ANY, "0", "the concentration that gives no buoyancy");
  private static final Key<List<Section>> BOUNDARIES =
      Boundaries.key(
          "nothing diffuses through faces without an entry",
          CONDITIONS.value(),
          INFLOW_VALUE,
          CONDITIONS.flux(),
          CONDITIONS.exchange());
  private static final Key<Name> IN =
      Key.withDefault("in", Types.NAME, Habitat.EXTRACELLULAR, "its compartment");
  private static final Key<Expression> PRESCRIBED =
      Key.optional(
          "prescribed",
          Values.ANY,
          "a concentration that is given and not solved for, such as a systemic curve");
  private static final Key<Expression> CARRIED =
      Key.withDefault(
          "carried",
          Values.NOT_NEGATIVE,
          "1",
          "multiplies the velocity that carries it; 0 or false leaves it where the fluid flows"
              + " past, as cells are");
  private static final Key<Expression> ATTACHMENT =
      Key.required("attachment", Values.NOT_NEGATIVE, "the share that binds in each unit of time");
  private static final Key<Expression> DETACHMENT =
      Key.withDefault(
          "detachment", Values.NOT_NEGATIVE, "0", "the share of what is bound that comes free");
  private static final Key<Section> ADHESION =
      Key.optional(
          "adhesion",
          Types.section(ATTACHMENT, DETACHMENT),
          "binds it in place, as a further species called NAME_bound");

  private static final List<Key<?>> OF_ANY_SOLVED =
      Stream.<List<Key<?>>>of(
              List.of(DIFFUSIVITY, CAPACITY, SOURCE, INITIAL, BOUNDARIES, ADHESION),
              Population.KEYS)
          .flatMap(List::stream)
          .toList();
  private static final List<Key<?>> OF_SOLVED =
      Stream.<List<Key<?>>>of(
              OF_ANY_SOLVED,
              List.of(Anisotropy.AXES, Partitions.KEY, EXPANSION, REFERENCE, CARRIED),
              Drift.KEYS)
          .flatMap(List::stream)
          .toList();

  static final Key<List<Species>> IN_VOLUME =
      key(Stream.concat(OF_SOLVED.stream(), Stream.of(IN, PRESCRIBED, Membrane.KEY)));
  static final Key<List<Species>> IN_PIPES =
      key(Stream.concat(OF_ANY_SOLVED.stream(), Stream.of(Membrane.KEY)));

  private static Key<List<Species>> key(Stream<Key<?>> keys) {
    return Key.optional(
        "species",
        Types.section(keys.toList())
            .byName()
            .then(
                (all, place) ->
                    all.entrySet().stream()
                        .map(each -> new Species(each.getKey(), each.getValue()))
                        .toList()),
        "the species, by the names that expressions know them by");
  }

  boolean isSolved() {
    return !keys.has(PRESCRIBED);
  }

  Optional<Name> compartment() {
    return keys.find(IN);
  }

  Stream<Provision> provisions() {
    if (!Vocabulary.isFree(name)) {
      throw keys.place()
          .error(
              "expressions could not tell this species by its name; use letters, digits and _, and"
                  + " no name of a variable such as x, t, T, u or p");
    }
    if (!isSolved()) {
      keys.refuse(
          "has no effect on a species that is prescribed", OF_SOLVED.toArray(Key<?>[]::new));
      return Stream.empty();
    }
    keys.requireAny(List.of(DIFFUSIVITY));
    Expression excess =
        new Variable(name, keys.place()).of().minus(keys.find(REFERENCE).orElse(ZERO));
    return Stream.concat(
        Stream.of(
            new Provision(
                name,
                false,
                Segment.Kind.POTENTIAL,
                domain -> Partitions.space(keys, domain),
                keys.find(EXPANSION).orElse(ZERO).times(excess))),
        keys.find(ADHESION).map(adhesion -> Provision.scalar(bound())).stream());
  }

  Expression concentration(Equations equations) {
    return keys.find(PRESCRIBED).orElseGet(() -> equations.fields().get(name).scalar().value());
  }

  /** How much it changes in a step, with the share of the volume that it has. */
  interface Storing {
    Store of(Component concentration, Expression capacity, Expression fraction);
  }

  /** What is common to a subsystem's species. */
  record Common(
      Equations equations,
      Storing storing,
      Optional<Expression> initial,
      Expression eddies,
      boolean lumped,
      List<Periodic> pairs) {}

  /** What it makes of itself, for each unit of the whole volume. */
  Expression gain(Habitat habitat, Equations equations, BiConsumer<Name, Expression> heir) {
    Expression concentration = concentration(equations);
    return !isSolved()
        ? ZERO
        : keys.get(SOURCE)
            .times(habitat.fraction())
            .plus(
                Population.gain(
                    keys, concentration, concentration.times(habitat.fraction()), heir));
  }

  void addTo(Common common, Habitat habitat, Expression gain) {
    Equations equations = common.equations;
    if (!isSolved()) {
      equations.variables().define(name, keys.get(PRESCRIBED));
      return;
    }
    Component concentration = equations.fields().get(name).scalar();
    keys.find(INITIAL)
        .or(() -> common.initial)
        .ifPresent(value -> equations.fields().setInitial(concentration, value));
    int size = equations.calculus().dimension();
    Expression carried = keys.find(CARRIED).orElse(ONE);
    Tensor diffusivity =
        habitat
            .shape()
            .dot(Anisotropy.tensor(keys, DIFFUSIVITY, equations))
            .symmetricPart()
            .times(habitat.fraction());
    Carrier carrier = habitat.carrier().times(carried);
    // The fluid that leaves takes nothing with it but what is exchanged.
    Expression leftBehind = carried.times(habitat.drain()).times(concentration.value());
    Expression source = gain.plus(leftBehind).minus(bind(common, habitat, concentration));
    AdvectionDiffusion equation =
        new AdvectionDiffusion(
            concentration,
            common.storing.of(concentration, keys.get(CAPACITY), habitat.fraction()),
            carrier,
            ONE,
            diffusivity.plus(Tensor.identity(size).times(carried.times(common.eddies))),
            Drift.of(keys, diffusivity, habitat.fraction(), equations),
            source);
    equation.addTo(equations, common.lumped);
    Partitions.addJumps(concentration, carrier.velocity(), equations);
    CONDITIONS.addTo(equations, equation, keys.place(), keys.all(BOUNDARIES));
    equations.boundaries().level(concentration).markAsAmount();
    equations
        .variables()
        .define(
            flux(),
            equations.boundaries().balance(concentration).conduction().map(Expression::negated));
    common.pairs.forEach(pair -> pair.join(concentration.field()));
    equation.keepInRange(equations);
    if (carrier.seepage().isPresent()) {
      // The advective form leaves out c div(flux), which the pressure's equation turns into these.
      Balance balance = equations.boundaries().balance(concentration);
      Expression swelling =
          carried.times(habitat.swelling()).times(Calculus.meanOverStep(concentration.value()));
      balance.counts(
          Budget.Item.GENERATED, new WeakForm.Term(equations.elements(), leftBehind.negated()));
      balance.counts(
          Budget.Item.STORED, new WeakForm.Term(equations.elements(), swelling, Rule.IMPLICIT));
    }
    TransportAudit.addTo(equations, equation, Budget.Subject.species(name));
  }

  /** States the equation of what adheres, and returns how fast it does. */
  private Expression bind(Common common, Habitat habitat, Component free) {
    if (!keys.has(ADHESION)) {
      return ZERO;
    }
    Calculus calculus = common.equations.calculus();
    Component bound = common.equations.fields().get(bound()).scalar();
    Expression binding =
        keys.get(ADHESION)
            .get(ATTACHMENT)
            .times(free.value())
            .minus(keys.get(ADHESION).get(DETACHMENT).times(bound.value()))
            .times(habitat.fraction());
    AdvectionDiffusion equation =
        AdvectionDiffusion.still(
            bound,
            Store.ofAmount(bound, ONE, habitat.fraction(), common.equations),
            Tensor.identity(calculus.dimension()).times(ZERO),
            binding);
    equation.addTo(common.equations, common.lumped);
    TransportAudit.addTo(common.equations, equation, Budget.Subject.species(bound()));
    return binding;
  }

  /** What diffuses and drifts, as a variable. */
  String flux() {
    return name + "_flux";
  }

  private String bound() {
    return name + "_bound";
  }
}
