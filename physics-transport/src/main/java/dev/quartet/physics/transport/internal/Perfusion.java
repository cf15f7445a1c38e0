package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.advection.AdvectionDiffusion;
import dev.quartet.model.internal.advection.BoundaryConditions;
import dev.quartet.model.internal.advection.StorageTerm;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Darcy flow in the vessels and between them, with filtration through their walls:
 *
 * <pre>div(fraction K grad p) = what the compartment loses</pre>
 */
final class Perfusion {
  static final BoundaryConditions CONDITIONS =
      new BoundaryConditions(
          Key.optional("pressure", Values.ANY, "prescribes the pressure"),
          Key.optional("inflow", Values.ANY, "the volume that enters, per area and time"),
          Key.optional(
              "drainage",
              BoundaryConditions.EXCHANGE,
              "an inflow of coefficient (ambient - pressure)"),
          entry -> Optional.empty());
  static final Key<List<Section>> BOUNDARIES =
      BoundaryKeys.key(
          "faces without an entry are sealed",
          CONDITIONS.value(),
          CONDITIONS.flux(),
          CONDITIONS.exchange());
  static final Key<Expression> FILTRATION =
      Key.withDefault(
          "filtration",
          Values.NOT_NEGATIVE,
          "0",
          "what leaves through the wall, per area, time and unit of pressure");
  static final Key<Expression> OSMOTIC =
      Key.withDefault(
          "osmotic_pressure",
          Values.ANY,
          "0",
          "the pressure across the wall at which nothing does");

  private static final Key<Expression> CONDUCTIVITY =
      Key.optional(
          "hydraulic_conductivity",
          Values.POSITIVE,
          "K: the fluid's own speed for each unit of the gradient of pressure");
  private static final Key<Expression> VISCOSITY =
      Key.optional(
          "viscosity",
          Values.POSITIVE,
          "or for vessels that of their fluid, which gives K by Poiseuille's law");
  private static final Key<Expression> PRESSURE =
      Key.optional(
          "pressure",
          Values.ANY,
          "or a pressure that is given, with no flow along the compartment");
  private static final Key<Expression> SOURCE =
      Key.withDefault(
          "source",
          Values.ANY,
          "0",
          "fluid without solutes that enters, per volume of the whole and time");
  static final Key<Section> KEY =
      Key.optional(
          "flow",
          Types.section(
              List.of(CONDUCTIVITY, VISCOSITY, PRESSURE, FILTRATION, OSMOTIC, SOURCE, BOUNDARIES),
              keys -> keys.oneOf(List.of(CONDUCTIVITY, VISCOSITY, PRESSURE))),
          "moves the compartment's fluid, by a pressure called NAME_pressure");

  private final Equations equations;
  private final Map<String, Section> flowing;

  private Perfusion(Section entry, Equations equations) {
    this.equations = equations;
    flowing = flowing(entry);
  }

  /** The names of the pressures that are solved for, or of those that are given. */
  static Stream<String> pressures(Section entry, boolean solved) {
    return flowing(entry).entrySet().stream()
        .filter(each -> each.getValue().get(KEY).has(PRESSURE) != solved)
        .map(each -> field(each.getKey()));
  }

  /** Adds the pressure equations, and gives each compartment its flow. */
  static void addTo(Section entry, Equations equations, Map<String, Compartment> compartments) {
    Perfusion perfusion = new Perfusion(entry, equations);
    Map<String, Expression> filtrations =
        compartments.values().stream()
            .collect(
                Collectors.toMap(
                    Compartment::name, perfusion::filtration, (a, b) -> a, LinkedHashMap::new));
    perfusion.flowing.forEach(
        (name, keys) -> {
          Expression filtration = requireNonNull(filtrations.get(name));
          Expression lost =
              name.equals(Compartment.EXTRACELLULAR)
                  ? filtrations.values().stream().reduce(ZERO, Expression::minus)
                  : filtration;
          compartments.put(
              name,
              perfusion.move(
                  requireNonNull(compartments.get(name)),
                  keys,
                  lost.minus(keys.get(KEY).get(SOURCE)),
                  filtration));
        });
  }

  private static Map<String, Section> flowing(Section entry) {
    Map<String, Section> flowing = new LinkedHashMap<>(entry.named(Compartments.KEY));
    flowing.values().removeIf(keys -> !keys.has(KEY));
    return flowing;
  }

  private static String field(String compartment) {
    return compartment + "_pressure";
  }

  private Expression pressure(String compartment) {
    return requireNonNull(flowing.get(compartment))
        .get(KEY)
        .find(PRESSURE)
        .orElseGet(() -> equations.fields().get(field(compartment)).scalar().value());
  }

  private Expression filtration(Compartment filled) {
    Section keys =
        Optional.ofNullable(flowing.get(filled.name()))
            .map(compartment -> compartment.get(KEY))
            .orElse(null);
    if (keys == null) {
      return ZERO;
    } else if (filled.surroundings().isEmpty() || !flowing.containsKey(Compartment.EXTRACELLULAR)) {
      keys.refuse(
          "is for vessels, and needs compartments.extracellular.flow to take up the fluid",
          FILTRATION,
          OSMOTIC);
      return ZERO;
    }
    return filled
        .wall()
        .times(keys.get(FILTRATION))
        .times(
            pressure(filled.name())
                .minus(pressure(Compartment.EXTRACELLULAR))
                .minus(keys.get(OSMOTIC)));
  }

  private Compartment move(
      Compartment filled, Section compartment, Expression drain, Expression filtration) {
    Section keys = compartment.get(KEY);
    if (keys.has(PRESSURE)) {
      keys.refuse("has no effect on a pressure that is given", SOURCE, BOUNDARIES);
      equations.variables().define(field(filled.name()), keys.get(PRESSURE));
      return filled.flowing(filled.advection(), drain, filtration);
    }
    if (filled.surroundings().isEmpty()) {
      keys.refuse("is for vessels, and this takes hydraulic_conductivity instead", VISCOSITY);
    }
    Tensor conductivity =
        keys.has(VISCOSITY)
            ? Compartments.along(
                compartment, square -> square.over(keys.get(VISCOSITY).times(32)), equations)
            : filled.shape().times(keys.get(CONDUCTIVITY));
    Component pressure = equations.fields().get(field(filled.name())).scalar();
    Vec flux =
        solve(
            pressure,
            StorageTerm.none(equations.calculus()),
            conductivity.times(filled.fraction()),
            drain,
            keys,
            equations);
    equations.outputs().addField(filled.name() + "_flux", flux);
    return filled.flowing(filled.advection().with(pressure, flux), drain, filtration);
  }

  /** Adds the equation of one pressure, and returns the Darcy flux. */
  static Vec solve(
      Component pressure,
      StorageTerm storage,
      Tensor conductivity,
      Expression drain,
      Section keys,
      Equations equations) {
    if (equations.context().analysis().hasExplicitStage()) {
      throw keys.place()
          .error("has a pressure, which no explicit step can find; choose another time.method");
    }
    AdvectionDiffusion equation =
        AdvectionDiffusion.withoutAdvection(pressure, storage, conductivity, drain.negated());
    equation.addTo(equations, false);
    CONDITIONS.addTo(equations, equation, keys.place(), keys.all(BOUNDARIES));
    return equations.boundaries().balance(pressure).conduction().map(Expression::negated);
  }
}
