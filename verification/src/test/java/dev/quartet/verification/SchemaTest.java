package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.everit.json.schema.Schema;
import org.everit.json.schema.ValidationException;
import org.everit.json.schema.loader.SchemaLoader;
import org.json.JSONArray;
import org.json.JSONObject;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Holds the schema against a validator that is not ours. */
class SchemaTest {
  private static final Schema SCHEMA =
      SchemaLoader.load(new JSONObject(Outcome.of(Outcome.ROOT, List.of("schema")).out()));

  private static void validate(String yaml) {
    SCHEMA.validate(
        json(
            new Load(LoadSettings.builder().setSchema(new CoreSchema()).build())
                .loadFromString(yaml)));
  }

  private static Object json(Object value) {
    if (value instanceof Map<?, ?> map) {
      JSONObject object = new JSONObject();
      map.forEach((key, entry) -> object.put(key.toString(), json(entry)));
      return object;
    }
    return value instanceof List<?> list
        ? new JSONArray(list.stream().map(SchemaTest::json).toList())
        : Objects.requireNonNullElse(value, JSONObject.NULL);
  }

  static List<Path> soundCases() throws IOException {
    List<Path> cases = new ArrayList<>();
    for (String group : List.of("examples", "verification", "benchmarks")) {
      CaseFolders.casesIn(group).stream()
          .filter(file -> file.toString().matches("(?!.*(refus|plug-ins)).*\\.yaml"))
          .forEach(cases::add);
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("soundCases")
  void everySoundCasePasses(Path file) throws IOException {
    String text = Files.readString(file);
    org.assertj.core.api.Assertions.assertThatNoException().isThrownBy(() -> validate(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{subsystems: {heat: }, solve: {scheme: Fully_Coupled, nonlinear: [{method: picard,"
            + " max_iterations: 2}, newton]}}",
        "{subsystems: {flow: {physics: heat, initial: {file: a.exo}}}, mesh: a.msh}",
        "{subsystems: {flow: {inertia: no, boundaries: {where: 3, velocity: [null, {of: t, table:"
            + " [[0, 1], [1, 2]]}]}}}}"
      })
  void shortAndOddFormsPass(String text) {
    org.assertj.core.api.Assertions.assertThatNoException().isThrownBy(() -> validate(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{title: no subsystems}",
        "{subsystems: {heat: {gravity: [0, 1]}}}",
        "{subsystems: {slab: {}}}",
        "{subsystems: {slab: {physics: heet}}}",
        "{subsystems: {heat: {physics: flow, lumped: true}}}",
        "{subsystems: {heat: {boundaries: [{temperature: 1}]}}}",
        "{subsystems: {heat: }, solve: {scheme: monolithic}}",
        "{subsystems: {heat: }, materials: {m: {conductivity: {of: T}}}}",
        "{subsystems: {heat: }, materials: {m: {conductivty: 1}}}"
      })
  void faultsDoNot(String text) {
    assertThatThrownBy(() -> validate(text)).isInstanceOf(ValidationException.class);
  }
}
