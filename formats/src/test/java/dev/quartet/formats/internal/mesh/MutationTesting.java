package dev.quartet.formats.internal.mesh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import dev.quartet.model.internal.input.BadInput;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Mutation testing of readers. A truncated or altered copy of a small file must give a result, or
 * an input error that names the file, within limits on memory and time.
 */
public final class MutationTesting {
  /** All that the reader allocates counts, garbage and the loading of its classes included. */
  private static final long ALLOCATION_LIMIT = 256L << 20;

  /** Long enough for a busy machine. */
  private static final Duration TIME_LIMIT = Duration.ofSeconds(30);

  private static final byte[] LIKELY_BYTES = {'0', '9', '-', ' ', '\n', ',', 0, 1, 127, -1};
  private static final List<String> EXTREME_NUMBERS =
      List.of("0", "-1", "99999999", "2147483647", "4294967297", "1e999", "NaN", "");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private MutationTesting() {}

  public static void assertSurvives(Path original, Random random, Consumer<Path> reader)
      throws IOException {
    assertSurvives(original, "", random, reader);
  }

  /** The copy's name ends with {@code suffix}, such as ".csv". */
  public static void assertSurvives(
      Path original, String suffix, Random random, Consumer<Path> reader) throws IOException {
    assertSurvives(Files.readAllBytes(original), suffix, random, reader);
  }

  /** A copy that fails is left in the temporary folder, and the failure names it. */
  public static void assertSurvives(
      byte[] original, String suffix, Random random, Consumer<Path> reader) throws IOException {
    Path file = Files.write(Files.createTempFile("damaged", suffix), mutate(original, random));
    assertTimeoutPreemptively(TIME_LIMIT, () -> read(file, reader), () -> "reading " + file);
    Files.delete(file);
  }

  private static void read(Path file, Consumer<Path> reader) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    try {
      reader.accept(file);
    } catch (BadInput refusal) {
      assertThat(refusal).hasMessageContaining(file.toString());
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError crash) {
      throw new AssertionError("the reader crashed on " + file, crash);
    }
    assertThat(THREADS.getCurrentThreadAllocatedBytes() - before)
        .as("bytes allocated in reading %s", file)
        .isLessThan(ALLOCATION_LIMIT);
  }

  private static byte[] mutate(byte[] original, Random random) {
    boolean text = new String(original, ISO_8859_1).indexOf(0) < 0;
    return switch (random.nextInt(6)) {
      case 0 -> Arrays.copyOf(original, random.nextInt(original.length));
      case 1 -> text ? changeLine(original, random) : changeBytes(original, random);
      case 2 -> text ? changeNumber(original, random) : changeBytes(original, random);
      default -> changeBytes(original, random);
    };
  }

  private static byte[] changeBytes(byte[] original, Random random) {
    byte[] bytes = original.clone();
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      bytes[random.nextInt(bytes.length)] =
          random.nextBoolean()
              ? LIKELY_BYTES[random.nextInt(LIKELY_BYTES.length)]
              : (byte) random.nextInt();
    }
    return bytes;
  }

  /** Removes a line, repeats it, or swaps it with another. */
  private static byte[] changeLine(byte[] original, Random random) {
    List<String> lines = new ArrayList<>(List.of(new String(original, ISO_8859_1).split("\n", -1)));
    int line = random.nextInt(lines.size());
    switch (random.nextInt(3)) {
      case 0 -> lines.remove(line);
      case 1 -> lines.add(line, lines.get(line));
      default -> Collections.swap(lines, line, random.nextInt(lines.size()));
    }
    return String.join("\n", lines).getBytes(ISO_8859_1);
  }

  private static byte[] changeNumber(byte[] original, Random random) {
    String text = new String(original, ISO_8859_1);
    List<MatchResult> numbers = DIGITS.matcher(text).results().toList();
    if (numbers.isEmpty()) {
      return changeBytes(original, random);
    }
    MatchResult number = numbers.get(random.nextInt(numbers.size()));
    return (text.substring(0, number.start())
            + EXTREME_NUMBERS.get(random.nextInt(EXTREME_NUMBERS.size()))
            + text.substring(number.end()))
        .getBytes(ISO_8859_1);
  }
}
