package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run knows the files that it has read, and a restart knows when they have changed. */
@Timeout(120)
class ChangedInputsTest {
  private static final String STEADY =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [4, 1], element: quad4}}
      materials: {m: {conductivity: {of: T, table: table.csv}, heat_source: 8}}
      subsystems: {heat: {boundaries: [{where: [xmin, xmax], temperature: 0}]}}
      monitors: {peak: {max: T}}
      """;

  static final String TRANSIENT =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad4}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: {of: t, table: table.csv}}}
      subsystems: {heat: {initial: 0}}
      solve: {time: {end: 1, step: 0.25}}
      monitors: {warmth: {mean: T}}
      """;

  @TempDir Path scratch;

  private void setTable(double value) {
    Outcome.write(scratch.resolve("table.csv"), "-1," + value + "\n1000," + value + "\n");
  }

  @Test
  void aSteadyCaseIsSolvedAgainOnlyIfItsTableHasChanged() {
    setTable(1);
    assertThat(Restarts.run(scratch, STEADY, false).get("peak")).isCloseTo(1, within(1e-9));
    setTable(1);
    assertThat(Restarts.run(scratch, STEADY, true).get("steps")).isEqualTo(1);
    setTable(2);
    Outcome again = Restarts.run(scratch, STEADY, true);
    assertThat(again.get("peak")).isCloseTo(0.5, within(1e-9));
    assertThat(again.err()).contains("with changes to table.csv");
  }

  @Test
  void aTransientGoesOnWithTheNewTableOrStartsAgainIfItHadCompleted() {
    setTable(1);
    Restarts.run(scratch, TRANSIENT, false);
    setTable(5);
    String[] longer = {"solve.time.end=2"};
    Outcome continued = Restarts.run(scratch, TRANSIENT, true, longer);
    assertThat(continued.get("warmth")).isCloseTo(1 + 5, within(1e-9));
    assertThat(continued.err()).contains("solve.time.end, table.csv");
    setTable(2);
    Outcome anew = Restarts.run(scratch, TRANSIENT, true, longer);
    assertThat(anew.get("warmth")).isCloseTo(2 * 2, within(1e-9));
    assertThat(anew.err()).contains("table.csv changed", "from the beginning");
  }

  @Test
  void everyRunOfASweepSeesTheNewTable() {
    Path file = Outcome.write(scratch.resolve("case.yaml"), TRANSIENT);
    List<String> sweep = List.of("--restart", "--sweep=materials.m.density=1,2");
    setTable(1);
    Outcome.ofFile(file, scratch.resolve("out"), sweep);
    setTable(4);
    assertThat(Outcome.ofFile(file, scratch.resolve("out"), sweep).history("sweep.csv", "warmth"))
        .containsExactly(new double[] {4, 2}, within(1e-9));
  }

  @Test
  void theSummaryNamesTheReleaseAndEachInput() {
    Outcome.write(scratch.resolve("table.csv"), "0,1\n9,1\n");
    JsonNode summary = Restarts.run(scratch, STEADY, false).summary();
    assertThat(Outcome.of(scratch, List.of("--version")).out().strip())
        .isEqualTo("quartet " + summary.get("release").asText());
    assertThat(summary.get("inputs").findValuesAsText("kind")).containsExactly("case", "file");
    assertThat(summary.at("/inputs/1/name").asText()).isEqualTo("table.csv");
    // As sha256sum gives it.
    assertThat(summary.at("/inputs/1/sha256").asText())
        .isEqualTo("28cb59a33f80f33e10430b7a285cc9f8959ee6398ed1616e332322004d9f5945");
  }

  @Test
  void aResultsFileThatIsOverwrittenWhileItIsReadIsRefused() throws IOException {
    setTable(1);
    Path results = Restarts.run(scratch, TRANSIENT, false).folder().resolve("results.exo");
    try (CaseFile file = CaseFile.at(scratch.resolve("case.yaml"), List.of())) {
      Recording recording = file.recording(new Name("out/results.exo", Place.of("case.yaml", 1)));
      assertThat(recording.values("temperature", 0)).containsOnly(0);
      Files.write(results, new byte[1], StandardOpenOption.APPEND);
      assertThatThrownBy(() -> recording.values("temperature", 1))
          .hasMessageContaining("has been written to");
    }
  }

  @Test
  void aFileThatTheMeshIncludesIsAnInput() throws IOException {
    setTable(1);
    Path folder = Files.createDirectories(scratch.resolve("cad"));
    Files.writeString(
        folder.resolve("bar.inp"),
        """
        *INCLUDE, INPUT=nodes.inp
        *ELEMENT, TYPE=CPS4, ELSET=BAR
        1, 1, 2, 3, 4
        *NSET, NSET=LEFT
        1, 4
        """);
    String text =
        """
        mesh: cad/bar.inp
        materials: {m: {conductivity: 1}}
        subsystems: {heat: {boundaries: [{where: LEFT, temperature: 1}]}}
        monitors: {area: {integral: T}}
        """;
    String nodes = "*NODE\n1, 0, 0\n2, 1, 0\n3, 1, 1\n4, 0, 1\n";
    Files.writeString(folder.resolve("nodes.inp"), nodes);
    Outcome first = Restarts.run(scratch, text, false);
    assertThat(first.get("area")).isCloseTo(1, within(1e-9));
    assertThat(first.summary().get("inputs").findValuesAsText("name")).contains("cad/nodes.inp");
    Files.writeString(folder.resolve("nodes.inp"), "** checked\n" + nodes);
    assertThat(Restarts.run(scratch, text, true).err()).contains("changes to cad/nodes.inp");
  }

  @ParameterizedTest
  @ValueSource(strings = {"method: trapezoid", "method: bdf2", "tolerance: 1e-3"})
  void aChangedValueActsAsAJumpAtTheRestart(String method) {
    setTable(2);
    String time = "solve.time={step: 0.25, " + method + ", end: ";
    Restarts.run(scratch, TRANSIENT, false, time + "1}");
    Outcome continued =
        Restarts.run(scratch, TRANSIENT, true, time + "2}", "materials.m.density=2");
    assertThat(continued.get("warmth")).isCloseTo(2 + 1, within(1e-9));
    assertThat(continued.warnings()).isEmpty();
  }

  @Test
  void aCompletedTransientIsSolvedAgainForANewModelAndWarnsOfANewMethod() {
    setTable(1);
    Restarts.run(scratch, TRANSIENT, false);
    Restarts.run(scratch, TRANSIENT, true, "solve.time.step=0.1")
        .assertWarned("solve.time.step", "no effect");
    Outcome anew = Restarts.run(scratch, TRANSIENT, true, "materials.m.density=0.5");
    assertThat(anew.get("warmth")).isCloseTo(2, within(1e-9));
    assertThat(anew.warnings()).isEmpty();
  }

  @Test
  void whatAnInputFileSaysAndAPlanarModelDoesNotUseGivesAWarning() {
    String mesh =
        """
        *NODE
        1, 0, 0
        2, 1, 0
        3, 1, 1
        4, 0, 1
        *ELEMENT, TYPE=%s, ELSET=PLATE
        1, 1, 2, 3, 4
        *NSET, NSET=LEFT
        1.0, 4.0
        *SOLID SECTION, ELSET=PLATE, MATERIAL=M
        0.01
        """;
    String text =
        """
        mesh: plate.inp
        materials: {m: {conductivity: 1}}
        subsystems: {heat: {boundaries: [{where: all, temperature: 1}]}}
        """;
    Outcome.write(scratch.resolve("plate.inp"), mesh.formatted("CPS4"));
    Outcome.run(scratch, text).assertWarned("PLATE", "thickness of 0.01");
    assertThat(Outcome.run(scratch, text, "materials.m.thickness=0.01").warnings()).isEmpty();
    Outcome.write(scratch.resolve("plate.inp"), mesh.formatted("CAX4"));
    Outcome.run(scratch, text).assertWarned("CAX4", "geometry: axisymmetric");
    assertThat(Outcome.run(scratch, text, "geometry=axisymmetric").warnings()).isEmpty();
  }
}
