package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quartet.formats.internal.netcdf.NetCdfWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Materials, sources and the budget, against exact answers. */
class HeatTest {
  static final String SLAB =
      """
      mesh: {box: {from: [1, 0], to: [2, 1], cells: [8, 2], element: quad4}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems: {heat: {initial: 0}}
      monitors: {warmth: {mean: T}}
      """;
  static final String SOLID =
      "mesh.box={from: [1, 0, 0], to: [2, 1, 1], cells: [8, 2, 2], element: hex8}";

  @TempDir Path scratch;

  private Outcome run(String... settings) {
    return Outcome.run(scratch, SLAB, settings);
  }

  /** The budget of a run, after checking that it closes. */
  static JsonNode budget(Outcome outcome) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    JsonNode budget = outcome.summary().at("/energy_balance/heat");
    double largest =
        Stream.of(budget, budget.path("boundaries"))
            .flatMap(node -> node.properties().stream())
            .mapToDouble(entry -> Math.abs(entry.getValue().doubleValue()))
            .max()
            .orElseThrow();
    assertThat(budget.path("remainder").doubleValue())
        .as(budget.toString())
        .isCloseTo(0, within(1e-6 * largest + 1e-12));
    return budget;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // Heat that runs along circles about the origin, or along the rays from it, meets one
        // conductivity only.
        "geometry=planar|[[x, y]]|[3, 7]|log(x^2 + y^2)",
        "geometry=planar|[[-y, x], [x, y]]|[3, 7]|atan2(y, x)",
        "geometry=axisymmetric|[[x, y]]|[3, 7]|1/sqrt(x^2 + y^2)",
        SOLID + "|[[x, y, z]]|[3, 7, 7]|1/sqrt(x^2 + y^2 + z^2)",
        SOLID + "|[[0, 0, 2], [x, y, 1]]|[1, 3, 7]|log(x^2 + y^2) + z"
      })
  void principalAxesMayTurnFromPlaceToPlace(
      String geometry, String axes, String principal, String exact) {
    Outcome outcome =
        run(
            geometry,
            "mesh.order=2",
            "materials.m.conductivity=" + principal,
            "materials.m.axes=" + axes,
            "subsystems.heat.boundaries={where: all, temperature: '" + exact + "'}",
            "monitors.error={max: 'abs(T - (" + exact + "))'}");
    assertThat(outcome.get("error")).isLessThan(1e-3);
  }

  @Test
  void pointSourcesGiveTheirPowerWhereTheyAre() {
    Outcome outcome =
        run(
            "subsystems.heat={boundaries: [{where: [xmin, xmax], temperature: 0}], point_sources:"
                + " [{at: [1.3, 0.2], power: 10}, {where: xmin, power: 1}]}");
    assertThat(budget(outcome).path("generated").doubleValue()).isCloseTo(13, within(1e-12));
    assertThat(budget(outcome).at("/boundaries/xmax").doubleValue()).isCloseTo(-3, within(1e-9));
  }

  @Test
  void distributionFactorsScaleAConditionThatAsksForThem() throws IOException {
    NetCdfWriter file = new NetCdfWriter(Map.of());
    String nodes = file.dimension("num_nodes", 4);
    String one = file.dimension("one", 1);
    String two = file.dimension("two", 2);
    file.reals("coordx", node -> node == 1 || node == 2 ? 1 : 0, nodes);
    file.reals("coordy", node -> node < 2 ? 0 : 1, nodes);
    file.integers("connect1", Map.of("elem_type", "QUAD4"), i -> i + 1, one, nodes);
    file.integers("elem_ss1", Map.of(), i -> 1, one);
    file.integers("side_ss1", Map.of(), i -> 2, one);
    file.reals("dist_fact_ss1", i -> 1 + 4 * i, two);
    file.integers("node_ns1", Map.of(), i -> 1 + 3 * i, two);
    file.reals("dist_fact_ns1", i -> 2 + i, two);
    try (OutputStream out = Files.newOutputStream(scratch.resolve("sets.exo"))) {
      file.write(out);
    }
    Outcome outcome =
        run(
            "mesh={file: sets.exo, order: 2}",
            "subsystems.heat.boundaries=[{where: 1, heat_flux: 10*y*distribution_factor}, {where:"
                + " nodeset_1, temperature: 10*distribution_factor}]",
            "monitors={entering: {heat_flow: 1}, held: {probe: T, at: [0, 0.5]}}");
    assertThat(outcome.get("entering")).isCloseTo(5 + 40.0 / 3, within(1e-10));
    assertThat(outcome.get("held")).isCloseTo(25, within(1e-10));
  }

  @Test
  void aRicherQuadratureIntegratesWhatTheUsualOneCannot() {
    String[] source = {
      "mesh.box.cells=[1, 1]",
      "materials.m.heat_source=7*y^6",
      "subsystems.heat.boundaries={where: xmin, temperature: 0}",
      "subsystems.heat.quadrature=null"
    };
    assertThat(budget(run(source)).path("generated").doubleValue()).isLessThan(0.9);
    source[3] = "subsystems.heat.quadrature=6";
    assertThat(budget(run(source)).path("generated").doubleValue()).isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "specific_heat: 1, latent_heat: 5, solidus: 2, liquidus: 2.001",
        "specific_heat: 1, latent_heat: 5, solidus: 2, liquidus: 2",
        "enthalpy: {of: T, table: [[0, 0], [2, 2], [2.01, 7.01], [9, 14]]}",
        "enthalpy: {of: T, table: [[0, 0], [1, 1], [4, 9], [9, 14]]}",
        "enthalpy: T + 5*(1 + tanh(10*(T - 2)))/2",
        "specific_heat: {of: T, table: [[0, 1], [1.9, 1], [2, 51], [2.1, 1], [9, 1]]}"
      })
  void noStepSkipsLatentHeat(String law) {
    for (String method : List.of("euler", "trapezoid", "bdf2")) {
      Outcome outcome =
          run(
              "materials.m={conductivity: 1, density: 2, heat_source: 24, " + law + "}",
              "solve.time={end: 1, step: 0.5, method: " + method + "}");
      assertThat(outcome.get("warmth")).isCloseTo(7, within(1e-6));
      assertThat(budget(outcome).path("stored").doubleValue()).isCloseTo(24, within(1e-5));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.box.element=tri3",
        "mesh.box.element=quad9",
        "mesh.box.element=quad8",
        "geometry=axisymmetric",
        SOLID,
        "solve.scheme=iterated"
      })
  void aSharpFrontTakesLongStepsAndKeepsItsEnergy(String setting) {
    Outcome outcome =
        run(
            "mesh.box.cells=[12, 12]",
            "mesh.map=[x, y]",
            setting,
            "mesh.map=null",
            "materials.m={conductivity: 1, density: 1, specific_heat: 1, latent_heat: 3, solidus:"
                + " 1, liquidus: 1.0001}",
            "subsystems.heat.boundaries={where: xmin, heat_flux: 20*y}",
            "solve.time={end: 0.2, step: 0.05}",
            "monitors={held: {integral: T + 3*liquid_fraction}, melt: {mean: liquid_fraction}}");
    assertThat(outcome.get("rejected_steps")).isZero();
    assertThat(outcome.get("melt")).isBetween(0.05, 0.6);
    assertThat(outcome.get("held"))
        .isCloseTo(
            budget(outcome).at("/boundaries/xmin").doubleValue(),
            withinPercentage(setting.endsWith("quad8") ? 2 : 1e-5));
  }

  @Test
  void aCastStripCarriesItsLatentHeat() {
    Outcome outcome =
        run(
            "mesh.box.cells=[100, 1]",
            "materials.m={conductivity: 1e-3, density: 2, specific_heat: 1, latent_heat: 3,"
                + " solidus: 5, liquidus: 5.01, heat_source: -12}",
            "subsystems.heat={velocity: [1, 0], boundaries: [{where: xmin, temperature: 6}]}",
            "monitors={late: {probe: T, at: [1.9, 0]}}");
    assertThat(outcome.get("late")).isCloseTo(6 + 3 - 6 * 0.9, within(0.01));
    budget(outcome);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "650 + 60000/(sqrt(pi)*10)*exp(-((T - 735)/10)^2)",
        "650 + 60000/(sqrt(pi)*0.2)*exp(-((T - 735)/0.2)^2)",
        "650 + 60000/(sqrt(pi)*10)*exp(-((T - 700 - 10*y)/10)^2)",
        "\"if(T > 730 and T < 733.7, 650 + 60000/3.7, 650)\"",
        "{of: T, table: [[0, 650], [730, 650], [735, 12650], [740, 650], [2000, 650]]}"
      })
  void noStepPassesOverAPeakInTheSpecificHeat(String specificHeat) {
    Outcome outcome =
        run(
            "materials.m={density: 1, conductivity: 1e4, heat_source: 1000, specific_heat: "
                + specificHeat
                + "}",
            "subsystems.heat.initial=20",
            "solve.time={end: 697, step: 69.7}");
    assertThat(outcome.get("warmth")).isCloseTo(1000, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solve.time.method=trapezoid",
        "solve.time.method=bdf2",
        "solve.time.method=explicit",
        "solve.time.tolerance=1e-3",
        "solve.time=null",
        "solve.scheme=staggered",
        "solve.scheme=iterated",
        "subsystems.heat.substeps=3",
        "subsystems.heat.lumped=true",
        "geometry=axisymmetric",
        "solve=[{}, {time: {end: 0.1, step: 0.03}}]"
      })
  void theBudgetCloses(String setting) {
    Outcome outcome =
        run(
            "constants.stefan_boltzmann=0.1",
            "mesh.regions={solid: x < 1.5, box: x > 1.5}",
            "materials.m={conductivity: 1 + T/9, density: 2, specific_heat: 1 + T/5, heat_source:"
                + " 3*x + T/4, emissivity: 0.5}",
            """
            subsystems={heat: {initial: 1, velocity: [0, x], point_sources: {at: [1.2, 0.5], power: 2}, boundaries: [
              {where: xmin, temperature: 2 + t}, {where: ymin, temperature: 1}, {where: [xmax, ymax], convection: {coefficient: 2, ambient: 0.5}},
              {where: ymax, heat_flux: cos(20*t), radiation: {ambient: 3}}]},
              radiation: {enclosures: [{where: xmax, ambient: 2}]}}
            """,
            "solve.time={end: 0.1, step: 0.02}",
            "monitors.entering={heat_flow: xmin}",
            setting);
    JsonNode budget = budget(outcome);
    assertThat(budget.path("boundaries").properties())
        .extracting(Map.Entry::getKey)
        .containsExactly("xmax", "xmin", "ymax", "ymin");
    if (setting.endsWith("null")) {
      assertThat(budget.path("of").asText()).isEqualTo("power");
      assertThat(budget.at("/boundaries/xmin").doubleValue())
          .isCloseTo(outcome.get("entering"), within(1e-10));
    }
  }

  @ParameterizedTest
  @CsvSource({"planar, x^2 - y^2, -4*x*y + 0*x", "axisymmetric, log(x), -4*pi*y"})
  void theHeatFunctionCountsWhatFlowsBetweenTwoPoints(
      String geometry, String temperature, String exact) {
    Outcome outcome =
        run(
            "geometry=" + geometry,
            "mesh.order=2",
            "materials.m.conductivity=2",
            "subsystems.heat={boundaries: {where: all, temperature: "
                + temperature
                + "}, results: {lines: heat_function}}",
            "monitors.error={max: abs(heat_function - (" + exact + "))}");
    assertThat(outcome.get("error")).isLessThan(5e-3);
    assertThat(outcome.text("results.000000.vtu")).contains("\"lines\"", "\"heat_flux\"");
  }

  @Test
  void aPrescribedMotionTurnsABodyThroughASourceThatStaysPut() {
    Outcome outcome =
        run(
            "subsystems.motion={velocity: [-y, x]}",
            "materials.m={conductivity: 1e-9, density: 1, specific_heat: 1, heat_source: y}",
            "solve.time={end: pi/2, step: pi/100}",
            "monitors={moved: {probe: x, at: [2, 1], in: heat}, area: {integral: 1, in: heat},"
                + " corner: {probe: T, at: [2, 1]}}");
    assertThat(outcome.get("moved")).isCloseTo(-1, within(1e-7));
    assertThat(outcome.get("area")).isCloseTo(1, within(1e-7));
    assertThat(outcome.get("corner")).isCloseTo(3, within(1e-3));
    budget(outcome);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "materials.m.conductivity=[1, 2, 3]|needs 2 components",
        "materials.m.axes=[[1, 0]]|single conductivity",
        "materials.m={conductivity: [1, 2], axes: [[1, 1], [2, 2]]}|parallel",
        "materials.m.latent_heat=1|solidus",
        "materials.m.solidus=1|without latent_heat",
        "materials.m.enthalpy=T|is part of enthalpy",
        "materials.m={conductivity: 1, enthalpy: {of: T, table: [[0, 1], [1, 0]]}}|must rise",
        "subsystems.heat.point_sources={at: [9, 9], power: 1}|outside",
        "subsystems.heat.quadrature=99|limit",
        "subsystems.heat.results={temperature: 1}|cannot name a result",
        "subsystems.motion={velocity: [1, 0]}|no time passes",
        "solve.time={end: 1, step: 1, max_change: {T: 1}}|temperature",
        "solve.time={end: 1, step: 1, safety: 1}|explicit",
        "solve.linear={method: direct, preconditioner: ilu}|no effect"
      })
  void faultsAreNamed(String setting, String words) {
    run("subsystems.heat.boundaries={where: all, temperature: 0}", setting).assertFailed(2, words);
  }
}
