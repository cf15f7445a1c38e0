package dev.quartet.verification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Opens reports in headless Chromium, and works their controls. Screenshots go to
 * target/screenshots.
 */
@Tag("other-tools")
@Timeout(120)
class BrowserTest {
  /** What a test's own script may call. Places are shares of the canvas. */
  private static final String TOOLS =
      """
      const faults = [];
      window.onerror = (message) => faults.push(message);
      const drawn = () => new Promise((done) => setTimeout(done, 50));
      const canvas = () => document.querySelector("canvas.picture");
      async function set(name, value) {
        const control = document.querySelector(`[name=${name}]`);
        control[typeof value === "boolean" ? "checked" : "value"] = value;
        control.dispatchEvent(new Event("input"));
        await drawn();
      }
      function point(type, right, down, buttons) {
        const box = canvas().getBoundingClientRect();
        canvas().dispatchEvent(new PointerEvent(type, {clientX: box.left + right * box.width, clientY: box.top + down * box.height, buttons}));
      }
      function probe(right, down) {
        point("pointermove", right, down, 0);
        return (canvas().nextSibling.textContent.match(/-?[0-9][0-9.e-]*/g) || []).map(Number);
      }
      const lightness = (right, down) => canvas().getContext("2d")
        .getImageData(right * canvas().width, down * canvas().height, 1, 1).data.reduce((sum, each) => sum + each, -255);
      const picture = () => canvas().toDataURL();
      const text = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
      """;

  @TempDir Path scratch;

  /** Returns what the script does. */
  private JsonNode inBrowser(Outcome run, String name, String script)
      throws IOException, InterruptedException {
    Path page = scratch.resolve("tested.html");
    Files.writeString(
        page,
        run.text("report.html").replace("<main>", "<script>" + TOOLS + "</script><main>")
            + "<script>(async () => {"
            + script
            + "})().catch((fault) => faults.push(fault.stack)).then((found) =>"
            + " document.documentElement.dataset.found = encodeURIComponent(JSON.stringify({found,"
            + " faults})))</script>");
    Path shot =
        Files.createDirectories(Outcome.ROOT.resolve("verification/target/screenshots"))
            .resolve(name + ".png");
    // The sandbox is for strangers' pages, and cannot start in most containers.
    Process browser =
        new ProcessBuilder(
                "chromium",
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--window-size=1060,2400",
                "--virtual-time-budget=20000",
                "--screenshot=" + shot,
                "--dump-dom",
                page.toUri().toString())
            .redirectOutput(scratch.resolve("dom.html").toFile())
            .redirectError(scratch.resolve("log.txt").toFile())
            .start();
    try {
      assertThat(browser.waitFor()).as(Files.readString(scratch.resolve("log.txt"))).isZero();
    } finally {
      browser.destroyForcibly();
    }
    String found =
        Pattern.compile("data-found=\"([^\"]*)\"")
            .matcher(Files.readString(scratch.resolve("dom.html")))
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    JsonNode answer = new ObjectMapper().readTree(java.net.URLDecoder.decode(found, UTF_8));
    assertThat(answer.path("faults")).isEmpty();
    return answer.path("found");
  }

  private static double[] numbers(JsonNode list) {
    return IntStream.range(0, list.size()).mapToDouble(i -> list.get(i).doubleValue()).toArray();
  }

  @Test
  void theColoursFollowTheFieldAndTheTime() throws IOException, InterruptedException {
    JsonNode found =
        inBrowser(
            Outcome.run(scratch, ReportTest.WARMING, "materials.m.conductivity=1e-9"),
            "flat",
            """
            const late = probe(0.4, 0.5);
            const shades = [0.2, 0.35, 0.5, 0.65, 0.8].map((right) => lightness(right, 0.5));
            await set("frame", 1);
            return {late, shades, early: probe(0.4, 0.5), clock: text("output"), title: text("h1"), images: document.images.length,
              sections: text("h2"), charts: text(".uplot").length};
            """);
    assertThat(found.at("/late/2").doubleValue())
        .isCloseTo(found.at("/late/0").doubleValue() + 1, within(0.01));
    assertThat(found.at("/early/2").doubleValue())
        .isCloseTo(found.at("/early/0").doubleValue() + 0.25, within(0.01));
    assertThat(numbers(found.path("shades"))).isSorted().doesNotHaveDuplicates();
    assertThat(found.at("/clock/0").asText()).isEqualTo("t = 0.25");
    assertThat(found.at("/title/0").asText()).startsWith("</script><img");
    assertThat(found.path("images").intValue()).isZero();
    assertThat(found.path("sections"))
        .extracting(JsonNode::asText)
        .containsExactly(
            "Fields",
            "Monitors",
            "Profiles",
            "Convergence",
            "Energy balance",
            "Who feeds whom",
            "Time spent");
    assertThat(found.path("charts").intValue()).isEqualTo(4);
  }

  @Test
  void everyControlChangesThePictureOfAFlow() throws IOException, InterruptedException {
    JsonNode found =
        inBrowser(
            Outcome.ofFile(
                Outcome.ROOT.resolve("examples/heated-cavity.yaml"),
                scratch.resolve("out"),
                List.of("--set=mesh.box.cells=[12, 12]")),
            "flow",
            """
            const pictures = new Set([picture()]);
            for (const [name, value] of [["streamlines", false], ["mesh", true], ["arrows", true], ["vector", "heat_flux"], ["smooth", true],
                ["colours", "black to gold"], ["stretch", true], ["high", 0.5], ["field", "velocity"]]) {
              await set(name, value);
              pictures.add(picture());
            }
            return {pictures: pictures.size, diagram: text("svg text")};
            """);
    assertThat(found.path("pictures").intValue()).isEqualTo(10);
    assertThat(found.path("diagram"))
        .extracting(JsonNode::asText)
        .contains("flow", "heat", "velocity", "temperature");
  }

  @ParameterizedTest
  @CsvSource({"tet10, 3", "hex8, 42"})
  void aSolidTurnsAndIsCut(String element, int cells) throws IOException, InterruptedException {
    JsonNode found =
        inBrowser(
            Outcome.run(
                scratch,
                """
                mesh: {box: {from: [10, 0, 0], to: [11, 1, 1]}}
                materials: {m: {conductivity: 1}}
                subsystems: {heat: {boundaries: {where: all, temperature: x + 2*y + 4*z}}}
                """,
                "mesh.box.element=" + element,
                "mesh.box.cells=" + List.of(cells, cells, cells)),
            element,
            """
            const whole = probe(0.42, 0.55);
            point("pointerdown", 0.5, 0.5, 1);
            point("pointermove", 0.6, 0.5, 1);
            await drawn();
            const turned = probe(0.42, 0.55);
            await set("cut", "y");
            await set("at", 0.4);
            return [whole, turned, probe(0.47, 0.55)];
            """);
    assertThat(found)
        .hasSize(3)
        .doesNotHaveDuplicates()
        .allSatisfy(
            probe ->
                assertThat(Vectors.dot(numbers(probe), new double[] {1, 2, 4, -1}))
                    .isCloseTo(0, within(0.02)));
    assertThat(found.at("/0/1").doubleValue()).isCloseTo(0, within(0.005));
    assertThat(found.at("/2/1").doubleValue()).isCloseTo(0.4, within(0.005));
  }

  @Test
  void thinRegionsThatAreAbsentOrUnsolvedShowNoValue() throws IOException, InterruptedException {
    JsonNode found =
        inBrowser(
            Outcome.run(
                scratch,
                ReportTest.WARMING,
                "mesh.regions={gap: abs(x - 0.625) < 0.1, bead: abs(x - 1.375) < 0.1}",
                "subsystems.heat.regions=[box, bead]",
                "subsystems.heat.births={region: bead, at: 0.5, temperature: 9}",
                "monitors={tiny: {max: 1e-30*t}}"),
            "thin",
            """
            const across = () => [0.2, 0.325, 0.45, 0.62, 0.75].map((right) => probe(right, 0.5).length);
            const late = across();
            await set("frame", 1);
            return [late, across()];
            """);
    assertThat(found.toString()).isEqualTo("[[3,0,3,3,3],[3,0,3,0,3]]");
  }

  @Test
  void aFailedRunSaysWhereItStopped() throws IOException, InterruptedException {
    Outcome failed =
        Outcome.run(scratch, ReportTest.WARMING, "materials.m.heat_source=sqrt(0.6 - t)");
    failed.assertFailed(2, "heat_source");
    JsonNode found = inBrowser(failed, "failed", "return [...text('.status'), ...text('output')];");
    assertThat(found.get(0).asText())
        .startsWith("Failed after 2 steps to t = 0.5")
        .contains("heat_source");
    assertThat(found.get(1).asText()).isEqualTo("t = 0.5");
  }
}
