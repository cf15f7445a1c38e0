package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.model.internal.physics.Physics;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the worked example of docs/architecture.md, and checks that the page quotes it exactly. */
class ScalarDiffusionTest {
  private static final String CASE =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad9}}
      subsystems:
        diffusion: {diffusivity: 2, source: 8, boundaries: {where: [xmin, xmax], value: 1}}
      monitors: {centre: {probe: phi, at: [0.5, 0.5]}}
      """;

  @TempDir Path scratch;

  /** Registers the example as a service for one run only, so that it stays out of the reference. */
  private Outcome run(String... settings) throws IOException {
    Path services = Files.createDirectories(scratch.resolve("META-INF/services"));
    Files.writeString(services.resolve(Physics.class.getName()), ScalarDiffusion.class.getName());
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {scratch.toUri().toURL()}, usual)) {
      thread.setContextClassLoader(loader);
      return Outcome.run(scratch, CASE, settings);
    } finally {
      thread.setContextClassLoader(usual);
    }
  }

  @Test
  void theSteadyParabolaAndItsFluxAreExact() throws IOException {
    // φ = 1 + 2 x (1 - x), so the flux is 8 x - 4.
    Outcome outcome = run();
    assertThat(outcome.get("centre")).isCloseTo(1.5, within(1e-10));
    assertThat(Decks.nodal(outcome, "diffusive_flux_x").getMax()).isCloseTo(4, within(1e-9));
  }

  @Test
  void aSolutionThatIsLinearInTimeIsExact() throws IOException {
    // φ = t x²
    Outcome outcome =
        run(
            "subsystems.diffusion.source=x^2 - 4*t",
            "subsystems.diffusion.boundaries.value=t*x^2",
            "solve.time={end: 2, step: 0.5}");
    assertThat(outcome.get("centre")).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void theArchitecturePageQuotesTheExampleExactly() throws IOException {
    String source =
        Files.readString(
            Outcome.ROOT
                .resolve("verification/src/test/java")
                .resolve(ScalarDiffusion.class.getName().replace('.', '/') + ".java"));
    assertThat(Docs.blocks(Outcome.ROOT.resolve("docs/architecture.md")))
        .filteredOn(block -> block.language().equals("java"))
        .singleElement()
        .satisfies(block -> assertThat(source).containsIgnoringWhitespaces(block.text()));
  }
}
