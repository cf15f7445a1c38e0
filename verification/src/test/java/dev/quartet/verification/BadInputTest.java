package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults are named with file, line, key, cause and remedy, all in one pass. */
class BadInputTest {
  private static final String SOUND =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2]}}
      materials: {m: {conductivity: 1}}
      subsystems: {heat: {boundaries: [{where: xmin, temperature: 1}]}}
      """;

  @TempDir Path scratch;

  @Test
  void allFaultsComeInOnePassAndNoneTwice() {
    Outcome outcome =
        Outcome.run(
            scratch,
            """
            mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2]}}
            materials:
              m: {conductivity: 1, densty: 1}
            subsystems:
              heat:
                boundaries:
                  - {where: xmim, temperature: 1}
                  - {where: xmax, temperature: 1 + Temp}
                  - {where: ymin, heat_flx: 1}
                  - {where: inlet, heat_flux: 1}
            solve: {scheme: stagered}
            monitors:
              a: {probe: T, at: [5, 5]}
              a: {mean: T}
            """);
    outcome.assertFailed(
        2,
        "case.yaml:3: materials.m.densty",
        "did you mean density",
        "case.yaml:7:",
        "did you mean xmin",
        "case.yaml:8:",
        "'Temp'",
        "case.yaml:9:",
        "case.yaml:10:",
        "did you mean staggered",
        "case.yaml:13:",
        "case.yaml:14:");
    assertThat(outcome.err().lines()).hasSize(8);
    assertThat(outcome.folder()).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "materials.m.conductivity=x - 0.5 | must be positive",
        "materials.m.conductivity=0.5 - T | in the solution",
        "materials.m.heat_source=log(x - 2) | undefined",
        "materials.m.heat_source=u | nothing provides velocity",
        "materials.m.heat_source={by_region: {boxx: 1}} | did you mean box",
        "materials.m.heat_source={of: t, table: [[1, 0], [0, 1]]} | must increase",
        "materials.m.heat_source={of: t, table: none.csv} | no such file",
        "materials.m.conductivity=1,5 | decimals take a point",
        "materials.n={conductivity: 2} | no region 'n'",
        "materials.m={density: 1} | none on its mesh has",
        "parameters={a: b, b: a} | circle",
        "parameters.T=1 | would hide",
        "subsystems.heat.velocity=[1, 0] | has no density",
        "subsystems.heat.velocity=[1, 0, 0] | needs 2 components",
        "subsystems.heat.initial=T | not known here",
        "subsystems.heat.inputs.velocity=flow | no other subsystem provides",
        "subsystems.hat={} | did you mean heat",
        "subsystems.transport.species.T={diffusivity: 1} | name",
        "subsystems.heat.boundaries.3.where=all | is a list of 1",
        "solve.time={end: 1, step: 0.1} | has no specific_heat",
        "solve.time={end: 1, step: 1e-12} | limit",
        "solve.continuation={parameter: q, values: [1]} | no parameter 'q'",
        "mesh.box.element=hex8 | need 3 numbers",
        "mesh.box.cells=[2.5, 2] | whole number",
        "mesh.remove=x > -1 | every element",
        "mesh.boundaries.hole=x > 7 | no outer face",
        "geometry=3d | does not suit",
        "monitors.a={mean: T, at: [0, 0]} | does not go with",
        "monitors.a={force: xmin, component: x} | solves for velocity",
        "monitors.time={mean: T} | another name",
        "title=[ | not valid YAML",
        "novalue | PATH=VALUE"
      })
  void eachFaultSaysWhatIsWrong(String setting, String words) {
    Outcome.run(scratch, SOUND, setting).assertFailed(2, words);
  }

  @Test
  void nestingAndAliasFloodsAreRefused() {
    Outcome.run(scratch, "a: " + "[".repeat(100_000)).assertFailed(2, "nested");
    String flood =
        IntStream.range(1, 30)
            .mapToObj(i -> "a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ",").repeat(9) + "]\n")
            .collect(Collectors.joining("", "a0: &a0 [1]\n", ""));
    Outcome.run(scratch, flood).assertFailed(2, "aliases");
  }

  @Property(tries = 400, seed = "12")
  void aDamagedCaseIsAcceptedOrRefusedAndNeverCrashes(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> samples =
        List.of("core/three-actors", "heat/clad-rod", "core/nafems-t3", "coupling/second-order");
    StringBuilder text =
        new StringBuilder(
            Files.readString(
                    Outcome.ROOT.resolve(
                        "verification/" + samples.get(random.nextInt(samples.size())) + ".yaml"))
                .replaceAll("(?m)^#.*\n", "")
                .replace("20, 20", "2, 2"));
    List<String> pieces =
        List.of(
            "", "null", "[]", "{}", "-1", "0", "x", "T", "[1]", "{a: 1}", ":", ",", "\n", "*a",
            "&a ", "\"", "1e999", "\t");
    for (int edit = 0; edit <= random.nextInt(3); edit++) {
      var words =
          Pattern.compile("[\\w.]+|\\[[^\\[\\]]*]|\\{[^{}]*}").matcher(text).results().toList();
      var word = words.get(random.nextInt(words.size()));
      text.replace(word.start(), word.end(), pieces.get(random.nextInt(pieces.size())));
    }
    Path file = Files.createTempFile("damaged", ".yaml");
    try {
      Outcome outcome =
          Outcome.of(file, List.of("check", Outcome.write(file, text.toString()).toString()));
      assertThat(outcome.status()).as(text + outcome.err()).isIn(0, 2);
      assertThat(outcome.err().isBlank()).isEqualTo(outcome.status() == 0);
    } finally {
      Files.delete(file);
    }
  }
}
