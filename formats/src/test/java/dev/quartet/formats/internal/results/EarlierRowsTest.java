package dev.quartet.formats.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.formats.internal.mesh.MutationTesting;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EarlierRowsTest {
  @Test
  void aDamagedTableGivesWholeRowsOrAReasonToKeepIt() throws IOException {
    Random random = new Random(9);
    byte[] table = "time,\"a, b\",c\r\n0.5,1.0E-3,\r\n1.0,-2.0,NaN\r\n".getBytes(UTF_8);
    for (int trial = 0; trial < 400; trial++) {
      MutationTesting.assertSurvives(
          table,
          ".csv",
          random,
          file ->
              assertThat(EarlierRows.read(file, List.of("time", "a, b", "new", "c"), 2).rows())
                  .allMatch(row -> row.matches("[^,]*,[^,]*,,[^,]*")));
    }
  }
}
