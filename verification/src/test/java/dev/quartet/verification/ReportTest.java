package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quartet.cli.internal.ExitStatus;
import dev.quartet.cli.internal.Job;
import dev.quartet.coordinator.internal.external.ServerOptions;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the report holds. {@link BrowserTest} looks at what it shows. */
class ReportTest {
  static final String WARMING =
      """
      title: "</script><img src=x onerror=alert(1)> & <!--"
      mesh: {box: {from: [0, 0], to: [2, 1], cells: [8, 4]}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: 1}}
      subsystems: {heat: {initial: x}}
      solve: {time: {end: 1, step: 0.25}}
      output: {profiles: {along: {from: [0, 0.5], to: [2, 0.5], points: 5}}}
      monitors: {"=a,\\"b\\n<i>": {mean: T}}
      """;

  @TempDir Path scratch;

  private static JsonNode data(Path page) throws IOException {
    return new ObjectMapper()
        .readTree(
            Files.readString(page).replaceFirst("(?s)^.*?id=\"data\">(.*?)</script>.*$", "$1"));
  }

  private Outcome report(String... arguments) {
    return Outcome.of(
        scratch,
        Stream.concat(Stream.of("report", scratch.resolve("out").toString()), Stream.of(arguments))
            .toList());
  }

  @Test
  void theCommandMakesTheSamePageAsTheRunAndTextStaysText() throws IOException {
    Outcome outcome =
        Outcome.run(scratch, WARMING, "mesh.regions.right=x > 1", "mesh.box.element=tri6");
    Path page = outcome.folder().resolve("report.html");
    JsonNode first = data(page);
    assertThat(page).content().doesNotContain("<img", "<i>");
    assertThat(first.at("/summary/title").asText()).startsWith("</script><img");
    assertThat(first.at("/monitors/0/name").asText()).isEqualTo("=a,\"b\n<i>");
    assertThat(first.at("/monitors/0/y/3").doubleValue()).isCloseTo(2, within(1e-9));
    assertThat(first.at("/profiles/0/times")).hasSize(5);
    Files.delete(page);
    assertThat(report().status()).isZero();
    for (String part :
        List.of(
            "/summary",
            "/monitors",
            "/convergence",
            "/profiles",
            "/scenes/0/points",
            "/scenes/0/variables")) {
      assertThat(data(page).at(part)).isNotEqualTo(first.path("none")).isEqualTo(first.at(part));
    }
  }

  @Test
  void aKilledRunAndACopyOfOneHaveReportsToo() throws IOException {
    Path out = Outcome.run(scratch, WARMING).folder();
    Files.delete(out.resolve("summary.json"));
    Files.delete(out.resolve(".quartet-files"));
    Files.writeString(out.resolve("monitors.csv"), "1.2", StandardOpenOption.APPEND);
    assertThat(report().status()).isZero();
    assertThat(data(out.resolve("report.html")).has("summary")).isFalse();
    assertThat(data(out.resolve("report.html")).at("/monitors/0/x")).hasSize(4);
    assertThat(data(out.resolve("report.html")).at("/scenes/0/times")).hasSize(5);
    report("-o", out.resolve("results.exo").toString()).assertFailed(2, ".html");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "summary.json",
        "monitors.csv",
        "convergence.csv",
        "profile-along.csv",
        "results.exo"
      })
  void aDamagedFileIsNamedAndTheOldReportStays(String file) {
    Outcome outcome = Outcome.run(scratch, WARMING);
    String before = outcome.text("report.html");
    Outcome.write(outcome.folder().resolve(file), "time,distance\n1;2\n3,4\n");
    report().assertFailed(2, file);
    assertThat(outcome.text("report.html")).isEqualTo(before);
  }

  @Test
  void aFolderWithoutResultsIsRefusedAndNotMade() {
    report().assertFailed(2, "no results");
    assertThat(scratch.resolve("out")).doesNotExist();
  }

  @Test
  void aLongHistoryKeepsItsPeak() throws IOException {
    Path out = Outcome.run(scratch, WARMING).folder();
    Files.writeString(
        out.resolve("monitors.csv"),
        IntStream.range(0, 100_000)
            .mapToObj(i -> i + "," + (i == 54_321 ? 7 : Math.sin(i)))
            .collect(Collectors.joining("\n", "time,m\n", "\n")));
    assertThat(report().status()).isZero();
    JsonNode trace = data(out.resolve("report.html")).at("/monitors/0");
    assertThat(trace.path("x"))
        .hasSizeLessThan(2100)
        .extracting(JsonNode::intValue)
        .isSorted()
        .contains(0, 54_321, 99_999);
  }

  @Tag("slow")
  @Test
  void aLargeRunStaysUnderTwentyMegabytes() throws IOException {
    Outcome outcome =
        Outcome.run(
            scratch,
            WARMING,
            "mesh.box={from: [0, 0, 0], to: [2, 1, 1], cells: [60, 40, 40]}",
            "output.profiles=null",
            "solve.time={end: 3e-3, step: 1e-4}");
    assertThat(outcome.folder().resolve("results.exo").toFile().length()).isGreaterThan(80_000_000);
    assertThat(outcome.folder().resolve("report.html").toFile().length())
        .isBetween(5_000_000L, 16_000_000L);
    JsonNode scene = data(outcome.folder().resolve("report.html")).at("/scenes/0");
    assertThat(scene.path("times"))
        .hasSizeGreaterThan(20)
        .last()
        .extracting(JsonNode::doubleValue)
        .isEqualTo(3e-3);
    assertThat(scene.at("/variables/0/frames/0/high").doubleValue()).isEqualTo(2);
  }

  @Test
  void aDamagedResultsFolderGivesAReportOrARefusal() throws IOException {
    Path folder = Outcome.run(scratch, WARMING, "mesh.box.cells=[1, 1]").folder();
    Random random = new Random(4);
    for (String name :
        List.of(
            "summary.json",
            "monitors.csv",
            "convergence.csv",
            "profile-along.csv",
            ".quartet-files")) {
      byte[] whole = Files.readAllBytes(folder.resolve(name));
      for (int trial = 0; trial < 12; trial++) {
        byte[] bytes = whole.clone();
        int at = random.nextInt(bytes.length);
        bytes[at] = (byte) "\"{}[],:\n9e-\0".charAt(random.nextInt(12));
        Files.write(folder.resolve(name), trial % 4 == 0 ? Arrays.copyOf(bytes, at) : bytes);
        Outcome outcome = report();
        assertThat(outcome.status()).as(name + outcome.err()).isIn(0, 2);
      }
      Files.write(folder.resolve(name), whole);
    }
  }

  @Test
  void aReportThatCannotBeWrittenFailsTheRunAndTheOtherResultsAreKept() throws IOException {
    Outcome first = Outcome.run(scratch, WARMING);
    Path page = first.folder().resolve("report.html");
    // A restart replaces its own report, and cannot if a folder has taken that name meanwhile.
    RunObserver obstacle =
        new RunObserver() {
          @Override
          public void accepted(double time, Map<String, Double> monitors) {
            assertThat(page.resolve("inner").toFile().mkdirs()).isTrue();
          }
        };
    try (Job job = new Job(scratch.resolve("case.yaml"), List.of("solve.time.end=1.25"), 1)) {
      ExitStatus exit =
          ExitStatus.of(
              assertThrows(
                  RunFailure.class,
                  () -> job.run(first.folder(), true, ServerOptions.DEFAULT, obstacle)));
      assertThat(exit.status()).isEqualTo(5);
      assertThat(exit.message()).contains("other results are kept", "cannot write " + page);
    }
    assertThat(first.summary().path("status").asText()).isEqualTo("completed");
    assertThat(Decks.times(first)).endsWith(1, 1.25);

    Files.delete(page.resolve("inner"));
    Files.delete(page);
    assertThat(report().status()).isZero();
    assertThat(data(page).at("/monitors/0/y/4").doubleValue()).isCloseTo(2.25, within(1e-9));
  }
}
