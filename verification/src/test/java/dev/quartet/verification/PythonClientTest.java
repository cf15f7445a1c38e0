package dev.quartet.verification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The Python package and the examples that use it. Debian's Python has the packages that they need.
 */
@Tag("other-tools")
@Timeout(180)
class PythonClientTest {
  static final String PYTHON = System.getProperty("quartet.python", "/usr/bin/python3");
  private static final String HEATER =
      """
      import sys, time, numpy, quartet_client
      for step in quartet_client.join(sys.argv[1], "outside"):
          if step.number == 3 and step.attempt == 1:
              print("at step 3", flush=True)
              time.sleep(float(sys.argv[2]))
          step.provide("joule_heating", numpy.ones(len(step.points)))
      """;

  @TempDir Path scratch;

  private Process python(String... arguments) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of(PYTHON), Stream.of(arguments)).toList())
            .directory(scratch.toFile())
            .redirectErrorStream(true);
    builder.environment().put("PYTHONPATH", Outcome.ROOT.resolve("clients/python").toString());
    builder.environment().put("PYTHONDONTWRITEBYTECODE", "1");
    return builder.start();
  }

  static void assertSucceeds(Process process) throws IOException, InterruptedException {
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }

  @ParameterizedTest
  @CsvSource({"joule-heating, electric.py", "calculix, mechanics.py"})
  void theExamplesGiveTheirExactAnswers(String example, String script)
      throws IOException, InterruptedException {
    Path file = Outcome.ROOT.resolve("examples").resolve(example).resolve(example + ".yaml");
    Coupled run = Coupled.start(file, scratch.resolve("out"), List.of());
    assertSucceeds(python(file.resolveSibling(script).toString(), run.folder().toString()));
    Expectation.assertAll(Files.readString(file), run.outcome());
  }

  @Test
  void thePackagesOwnTestsPass() throws IOException, InterruptedException {
    assertSucceeds(
        python(
            "-m",
            "unittest",
            "discover",
            "-s",
            Outcome.ROOT.resolve("clients/python/tests").toString()));
  }

  @Test
  void aSlowParticipantIsWaitedForAndAFrozenOneIsNot() throws IOException, InterruptedException {
    Coupled patient = Coupled.start(scratch, ExternalFieldsTest.BLOCK);
    Coupled betrayed = Coupled.start(scratch, ExternalFieldsTest.BLOCK);
    Process slow = python("-c", HEATER, patient.folder().toString(), "35");
    Process frozen = python("-c", HEATER, betrayed.folder().toString(), "100");
    try {
      assertThat(frozen.inputReader(UTF_8).readLine()).isEqualTo("at step 3");
      new ProcessBuilder("sh", "-c", "kill -STOP " + frozen.pid()).start().waitFor();
      betrayed.outcome().assertFailed(4, "outside", "frozen");
      assertSucceeds(slow);
      assertThat(patient.outcome().get("warmth")).isCloseTo(1, within(1e-8));
    } finally {
      frozen.destroyForcibly();
      slow.destroyForcibly();
    }
  }
}
