package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.model.internal.value.PluginBuilds;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Builds the example plug-ins as their page says, and runs their case with them on the class path.
 */
class PluginTest {
  @TempDir Path scratch;

  @Test
  void theExamplesGiveTheirExactAnswers() throws IOException {
    Path example = Outcome.ROOT.resolve("examples/plug-ins");
    Path file = example.resolve("plug-ins.yaml");
    Outcome.ofFile(file, scratch.resolve("out"), List.of()).assertFailed(2, "sutherland");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-Xlint:all,-path",
                    "-Werror",
                    "-proc:none",
                    "-d",
                    scratch.toString(),
                    "-cp",
                    System.getProperty("java.class.path"),
                    example.resolve("Sutherland.java").toString(),
                    example.resolve("Moisture.java").toString()))
        .isZero();
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {scratch.toUri().toURL(), example.toUri().toURL()}, usual)) {
      Thread.currentThread().setContextClassLoader(loader);
      for (String scheme : List.of("fully-coupled", "staggered")) {
        Expectation.assertAll(
            Files.readString(file),
            Outcome.ofFile(file, scratch.resolve("out"), List.of("--set=solve.scheme=" + scheme)));
      }
      Outcome.ofFile(
              file, scratch.resolve("out"), List.of("--set=subsystems.moisture.initial={wet: 1}"))
          .assertFailed(2, "no field 'wet'");
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }

  /** A plug-in whose value comes from a second class, which is all that differs between builds. */
  private URLClassLoader build(String name, int factor) throws IOException {
    Path folder =
        Files.createDirectories(scratch.resolve(name).resolve("META-INF/services"))
            .getParent()
            .getParent();
    Files.writeString(folder.resolve("META-INF/services/dev.quartet.model.FunctionPlugin"), "Gain");
    Path source =
        Files.writeString(
            folder.resolve("Gain.java"),
            """
            public class Gain implements dev.quartet.model.FunctionPlugin {
              public String name() { return "gain"; }
              public int argumentCount() { return 1; }
              public double value(double[] x) { return x[0] * Law.factor() * 1.5; }
            }
            class Law { static int factor() { return %d; } }
            """
                .formatted(factor));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    source.toString()))
        .isZero();
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
  }

  private static <T> T with(ClassLoader plugins, Supplier<T> action) {
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(plugins);
    try {
      return action.get();
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }

  @Test
  void anotherBuildIsNoticedByNodesAndRestarts() throws IOException {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 1]}}
        materials: {m: {conductivity: 1}}
        subsystems: {heat: {boundaries: [{where: xmin, temperature: Gain(2)}]}}
        monitors: {peak: {max: T}}
        """;
    try (URLClassLoader ours = build("ours", 1);
        URLClassLoader same = build("same", 1);
        URLClassLoader other = build("other", 2)) {
      assertThat(with(ours, () -> PluginBuilds.usedBy(Map.of("a", "again(2)")))).isEmpty();
      Map<String, String> used = with(ours, () -> PluginBuilds.usedBy(Map.of("a", "Gain(2)")));
      assertThat(with(same, () -> PluginBuilds.differenceFrom(used))).isEmpty();
      assertThat(with(other, () -> PluginBuilds.differenceFrom(used)).orElseThrow())
          .contains("another build", "gain");
      assertThat(PluginBuilds.differenceFrom(used).orElseThrow()).contains("lacks");

      assertThat(with(ours, () -> Restarts.run(scratch, text, true)).get("peak"))
          .isCloseTo(3, within(1e-9));
      assertThat(with(other, () -> Restarts.run(scratch, text, true)).get("peak"))
          .isCloseTo(6, within(1e-9));

      Files.copy(
          scratch.resolve("other/Law.class"),
          scratch.resolve("same/Law.class"),
          StandardCopyOption.REPLACE_EXISTING);
      assertThat(with(same, () -> PluginBuilds.differenceFrom(used)).orElseThrow())
          .contains("built again");
    }
  }
}
