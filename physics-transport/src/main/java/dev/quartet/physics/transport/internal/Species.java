package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.assembly.IntegrationRule;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.advection.AdvectingVelocity;
import dev.quartet.model.internal.advection.AdvectionDiffusion;
import dev.quartet.model.internal.advection.BoundaryConditions;
import dev.quartet.model.internal.advection.StorageTerm;
import dev.quartet.model.internal.advection.WallLayer;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.monitor.TransportBudget;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Mixing;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.terms.Anisotropy;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * One entry of {@code species}. In a compartment that has the share φ of the volume:
 *
 * <pre>
 *  capacity d(φ c)/dt + div(flux c + φ drift c) = div(φ D grad c) + φ source + what it exchanges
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
          Key.optional("value", Values.ANY, "prescribes the concentration"),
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
      BoundaryKeys.key(
          "nothing diffuses through faces without an entry",
          CONDITIONS.value(),
          INFLOW_VALUE,
          CONDITIONS.flux(),
          CONDITIONS.exchange());
  private static final Key<Name> IN =
      Key.withDefault("in", Types.NAME, Compartment.EXTRACELLULAR, "its compartment");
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
  private static final Key<Expression> INITIAL_BOUND =
      Key.optional("initial", Values.INITIAL, "the bound concentration at the start; by default 0");
  private static final Key<Section> ADHESION =
      Key.optional(
          "adhesion",
          Types.section(ATTACHMENT, DETACHMENT, INITIAL_BOUND),
          "binds it in place, as a further species called NAME_bound");

  private static final List<Key<?>> OF_ANY_SOLVED =
      Stream.<List<Key<?>>>of(
              List.of(DIFFUSIVITY, CAPACITY, SOURCE, INITIAL, BOUNDARIES, ADHESION),
              CellGrowth.KEYS)
          .flatMap(List::stream)
          .toList();
  private static final List<Key<?>> OF_SOLVED =
      Stream.<List<Key<?>>>of(
              OF_ANY_SOLVED,
              List.of(Anisotropy.AXES, PartitionCoefficients.KEY, EXPANSION, REFERENCE, CARRIED),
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

  Stream<FieldDeclaration> declarations() {
    if (!StandardFields.isFree(name)) {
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
            new FieldDeclaration(
                name,
                false,
                Segment.Kind.POTENTIAL,
                domain -> PartitionCoefficients.space(keys, domain),
                keys.find(EXPANSION).orElse(ZERO).times(excess))),
        keys.find(ADHESION).map(adhesion -> FieldDeclaration.scalar(bound())).stream());
  }

  Expression concentration(Equations equations) {
    return keys.find(PRESCRIBED).orElseGet(() -> equations.fields().get(name).scalar().value());
  }

  /** Makes the storage term of a concentration, given its volume fraction. */
  interface Storing {
    StorageTerm of(Component concentration, Expression capacity, Expression fraction);
  }

  /** What is common to a subsystem's species. */
  record Common(
      Equations equations,
      Storing storing,
      Optional<Expression> initial,
      Mixing mixing,
      boolean lumped,
      List<Periodic> pairs) {}

  /** Its own source and growth, for each unit of the whole volume. */
  Expression gain(Compartment compartment, Equations equations, BiConsumer<Name, Expression> heir) {
    Expression concentration = concentration(equations);
    return !isSolved()
        ? ZERO
        : keys.get(SOURCE)
            .times(compartment.fraction())
            .plus(
                CellGrowth.gain(
                    keys, concentration, concentration.times(compartment.fraction()), heir));
  }

  void addTo(Common common, Compartment compartment, Expression gain) {
    Equations equations = common.equations;
    if (!isSolved()) {
      equations.variables().define(name, keys.get(PRESCRIBED));
      return;
    }
    Component concentration = equations.fields().get(name).scalar();
    keys.find(INITIAL)
        .or(() -> common.initial)
        .ifPresent(value -> equations.fields().setInitial(concentration, value));

    Expression carried = keys.find(CARRIED).orElse(ONE);
    Tensor diffusivity =
        compartment
            .shape()
            .dot(Anisotropy.tensor(keys, DIFFUSIVITY, equations))
            .symmetricPart()
            .times(compartment.fraction());
    AdvectingVelocity advection = compartment.advection().times(carried);
    // Fluid that drains away takes no species with it, apart from the exchange terms.
    Expression leftBehind = carried.times(compartment.drain()).times(concentration.value());
    Expression source = gain.plus(leftBehind).minus(bind(common, compartment, concentration));
    AdvectionDiffusion equation =
        new AdvectionDiffusion(
            concentration,
            common.storing.of(concentration, keys.get(CAPACITY), compartment.fraction()),
            advection,
            ONE,
            common.mixing.effective(diffusivity, carried, Mixing.Kind.SPECIES),
            WallLayer.addTo(
                equations,
                concentration,
                advection,
                common.mixing.wallTransfer(diffusivity, carried, Mixing.Kind.SPECIES)),
            Drift.of(keys, diffusivity, compartment.fraction(), equations),
            source);
    equation.addTo(equations, common.lumped);
    PartitionCoefficients.addJumps(concentration, advection.velocity(), equations);
    CONDITIONS.addTo(equations, equation, keys.place(), keys.all(BOUNDARIES));
    equations.boundaries().nullSpace(concentration).markAsConcentration();
    equations
        .variables()
        .define(
            flux(),
            equations.boundaries().balance(concentration).conduction().map(Expression::negated));
    common.pairs.forEach(equation::repeat);
    equation.keepInRange(equations);
    if (advection.seepage().isPresent()) {
      // The advective form leaves out c div(flux), which the pressure's equation turns into these.
      Balance balance = equations.boundaries().balance(concentration);
      Expression swelling =
          carried.times(compartment.swelling()).times(Calculus.meanOverStep(concentration.value()));
      balance.addToBudget(
          Budget.Item.GENERATED, new WeakForm.Term(equations.elements(), leftBehind.negated()));
      balance.addToBudget(
          Budget.Item.STORED,
          new WeakForm.Term(equations.elements(), swelling, IntegrationRule.IMPLICIT));
    }
    TransportBudget.addTo(equations, equation, Budget.Subject.species(name));
  }

  /** Adds the equation of the bound species, and returns the rate of binding. */
  private Expression bind(Common common, Compartment compartment, Component free) {
    if (!keys.has(ADHESION)) {
      return ZERO;
    }
    Calculus calculus = common.equations.calculus();
    Component bound = common.equations.fields().get(bound()).scalar();
    keys.get(ADHESION)
        .find(INITIAL_BOUND)
        .ifPresent(value -> common.equations.fields().setInitial(bound, value));
    Expression binding =
        keys.get(ADHESION)
            .get(ATTACHMENT)
            .times(free.value())
            .minus(keys.get(ADHESION).get(DETACHMENT).times(bound.value()))
            .times(compartment.fraction());
    AdvectionDiffusion equation =
        AdvectionDiffusion.withoutAdvection(
            bound,
            StorageTerm.ofAmount(bound, ONE, compartment.fraction(), common.equations),
            Tensor.identity(calculus.dimension()).times(ZERO),
            binding);
    equation.addTo(common.equations, common.lumped);
    TransportBudget.addTo(common.equations, equation, Budget.Subject.species(bound()));
    return binding;
  }

  /** The name of the variable for its diffusive and drift flux. */
  String flux() {
    return name + "_flux";
  }

  private String bound() {
    return name + "_bound";
  }
}
