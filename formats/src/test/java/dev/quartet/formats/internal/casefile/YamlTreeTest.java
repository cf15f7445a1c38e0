package dev.quartet.formats.internal.casefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.formats.internal.mesh.MutationTesting;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;

class YamlTreeTest {
  private static final String CASE =
      """
      title: "A \\u00e4 test"
      materials:
        a: &steel {conductivity: {of: T, table: [[0, 1], [100, 2.5e1]]}}
        b:
          <<: [*steel]
          density: |
            2 + T
      monitors:
        - {max: 'T'}  # hottest
      """;

  @Test
  void aDamagedCaseIsReadOrRefused() throws IOException {
    Random random = new Random(7);
    for (int trial = 0; trial < 600; trial++) {
      MutationTesting.assertSurvives(
          CASE.getBytes(UTF_8),
          ".yaml",
          random,
          file -> {
            Place place = Place.of(file.toString(), 1);
            Problems problems = new Problems();
            YamlTree.parse(TextFile.read(file, place), place, problems);
            problems.throwIfAny();
          });
    }
  }
}
