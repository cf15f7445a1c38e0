package dev.quartet.verification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.numerics.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows docs/tutorial.md in an empty folder: saves its files, types its commands, and compares
 * what is printed.
 */
@Tag("other-tools")
@Timeout(240)
class TutorialTest {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+\\.\\d+");

  @TempDir Path scratch;

  @Test
  void itGoesAsWritten() throws IOException, InterruptedException {
    int commands = 0;
    for (Docs.Block block : Docs.blocks(Outcome.ROOT.resolve("docs/tutorial.md"))) {
      if (block.language().equals("console")) {
        type(block.text());
        commands++;
      } else if (block.language().matches("yaml|python")) {
        Files.writeString(
            scratch.resolve(block.text().lines().findFirst().orElseThrow().substring(2)),
            block.text());
      }
    }
    assertThat(commands).isGreaterThan(4);
  }

  private void type(String block) throws IOException, InterruptedException {
    Map<Boolean, String> typed =
        block
            .lines()
            .collect(
                Collectors.partitioningBy(line -> line.startsWith("$ "), Collectors.joining("\n")));
    ProcessBuilder shell =
        new ProcessBuilder(
                "bash",
                "-ec",
                "quartet() { \"$JAVA\" dev.quartet.cli.internal.Main \"$@\"; }; python3() { "
                    + PythonClientTest.PYTHON
                    + " -B \"$@\"; }\n"
                    + typed.get(true).replaceAll("(?m)^\\$ ", ""))
            .directory(scratch.toFile())
            .redirectError(scratch.resolve("log.txt").toFile());
    shell
        .environment()
        .putAll(
            Map.of(
                "JAVA", Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "CLASSPATH", System.getProperty("java.class.path"),
                "PYTHONPATH", Outcome.ROOT.resolve("clients/python").toString()));
    Process process = shell.start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor())
        .as("%s%s", block, Files.readString(scratch.resolve("log.txt")))
        .isZero();
    assertThat(toFourDigits(printed))
        .isEqualToNormalizingWhitespace(toFourDigits(typed.get(false)));
  }

  private static String toFourDigits(String text) {
    return NUMBER
        .matcher(text)
        .replaceAll(number -> Numbers.rounded(Double.parseDouble(number.group()), 4));
  }
}
