package dev.quartet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
}
