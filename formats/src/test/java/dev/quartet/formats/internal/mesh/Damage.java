package dev.quartet.formats.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.model.internal.input.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;

/** Spoils a copy of a file, and holds its reader to a result or an input error. */
public final class Damage {
  private Damage() {}

  public static void assertSurvives(Path original, Random random, Consumer<Path> reader)
      throws IOException {
    byte[] bytes = Files.readAllBytes(original);
    if (random.nextInt(5) == 0) {
      bytes = Arrays.copyOf(bytes, random.nextInt(bytes.length));
    } else {
      byte[] likely = {'0', '9', '-', ' ', '\n', 0, 1, 127, -1};
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
      }
    }
    Path file = Files.write(Files.createTempFile("damaged", ""), bytes);
    try {
      reader.accept(file);
    } catch (BadInput refusal) {
      assertThat(refusal).hasMessageContaining(file.toString());
    } finally {
      Files.delete(file);
    }
  }
}
