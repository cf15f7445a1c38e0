package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.exodus.ExodusWriter;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs every case that the docs quote, and follows every link. */
class DocsTest {
  @TempDir Path scratch;

  @TestFactory
  Stream<DynamicTest> everyCaseRuns() throws IOException {
    Map<String, List<String>> completions = completions();
    List<DynamicTest> tests = new ArrayList<>();
    for (Path page : Docs.pages().stream().filter(file -> !file.endsWith("tutorial.md")).toList()) {
      int number = 0;
      for (Docs.Block block :
          Docs.blocks(page).stream().filter(each -> each.language().equals("yaml")).toList()) {
        String name = page.getFileName() + " " + ++number;
        List<String> settings = Objects.requireNonNullElse(completions.remove(name), List.of());
        tests.add(DynamicTest.dynamicTest(name, () -> assertRuns(block.text(), settings)));
      }
    }
    assertThat(completions).as("completions of no case").isEmpty();
    return tests.stream();
  }

  private static Map<String, List<String>> completions() throws IOException {
    Map<String, List<String>> all = new HashMap<>();
    for (String part :
        Files.readString(
                Outcome.ROOT.resolve("verification/src/test/resources/docs-completions.txt"))
            .split("\n\n", -1)) {
      List<String> lines = part.lines().filter(line -> !line.startsWith("#")).toList();
      if (!lines.isEmpty()) {
        all.put(lines.get(0), lines.subList(1, lines.size()));
      }
    }
    return all;
  }

  private void assertRuns(String text, List<String> settings) throws IOException {
    String[] arguments =
        settings.stream().map(setting -> "--set=" + setting).toArray(String[]::new);
    Mesh square =
        BoxMesh.of(new double[] {0, 0}, new double[] {1, 1}, new int[] {2, 2}, ElementType.QUAD4);
    Files.write(
        scratch.resolve("forging.exo"),
        ExodusWriter.withData(
            square,
            List.of(
                new NodalField("displacement", 2, Doubles.adopt(new double[18])),
                new NodalField(
                    "element_status",
                    1,
                    Doubles.adopt(DoubleStream.generate(() -> 1).limit(9).toArray())))));
    Outcome outcome =
        text.contains("physics: external")
            ? Coupled.start(scratch, text, arguments)
                .serve(
                    "electric",
                    (points, step) ->
                        step.provide("joule_heating", Coupled.at(points, (x, y) -> 1)))
            : Outcome.ofFile(
                Outcome.write(scratch.resolve("case.yaml"), text),
                scratch.resolve("out"),
                List.of(arguments));
    assertThat(outcome.get("steps")).isPositive();
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    for (Path page : Docs.pages()) {
      for (MatchResult link :
          Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)")
              .matcher(Files.readString(page))
              .results()
              .toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("in %s", page).exists();
        if (!link.group(2).isEmpty()) {
          assertThat(
                  Files.readAllLines(target).stream()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          line ->
                              line.toLowerCase(Locale.ROOT)
                                  .replaceAll("[^\\w -]", "")
                                  .strip()
                                  .replace(' ', '-')))
              .as("%s in %s", link.group(), page)
              .contains(link.group(2));
        }
      }
    }
  }
}
