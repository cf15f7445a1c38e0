package dev.quartet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs every case in verification/ and examples/, and judges it by its leading comments. */
class VerificationTest {
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");

  @TempDir Path scratch;

  @TestFactory
  Stream<DynamicTest> casesGiveTheirKnownAnswers() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (String group : List.of("verification", "examples")) {
      try (Stream<Path> files = Files.walk(Outcome.ROOT.resolve(group))) {
        for (Path file :
            files.filter(path -> path.toString().endsWith(".yaml")).sorted().toList()) {
          String text = Files.readString(file);
          if (text.contains("physics: external") || file.endsWith("plug-ins.yaml")) {
            continue; // PythonClientTest and PluginTest run these, with what they need.
          }
          for (String variant :
              directives(text, "run").isEmpty() ? List.of("") : directives(text, "run")) {
            tests.add(
                DynamicTest.dynamicTest(
                    Outcome.ROOT.relativize(file) + " " + variant,
                    () -> judge(file, text, variant)));
          }
        }
      }
    }
    assertThat(tests).isNotEmpty();
    return tests.stream();
  }

  private void judge(Path file, String text, String variant) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "case");
    List<String> arguments =
        WORD.matcher(variant)
            .results()
            .map(word -> word.group(word.group(1) != null ? 1 : 2))
            .toList();
    List<String> failure = directives(text, "fail");
    if (!failure.isEmpty()) {
      // Messages are stated for a file called case.yaml that has no comments.
      Path bare = Outcome.write(folder.resolve("case.yaml"), text.replaceAll("(?m)^#.*$", ""));
      String[] words = failure.get(0).split(" ", -1);
      Outcome.ofFile(bare, folder.resolve("out"), arguments)
          .assertFailed(Integer.parseInt(words[0]), Arrays.copyOfRange(words, 1, words.length));
      return;
    }
    assertExpectations(text, Outcome.ofFile(file, folder.resolve("out"), arguments));
  }

  static void assertExpectations(String text, Outcome outcome) {
    assertThat(directives(text, "expect"))
        .isNotEmpty()
        .allSatisfy(expectation -> expect(outcome, expectation.split(" +", -1)));
  }

  private static void expect(Outcome outcome, String[] words) {
    var value = assertThat(outcome.get(words[0])).as(words[0]);
    double wanted = Double.parseDouble(words[2]);
    switch (words[1]) {
      case "<=" -> value.isLessThanOrEqualTo(wanted);
      case ">=" -> value.isGreaterThanOrEqualTo(wanted);
      default ->
          value.isCloseTo(
              wanted,
              within(
                  Double.parseDouble(words[4].replace("%", ""))
                      * (words[4].endsWith("%") ? Math.abs(wanted) / 100 : 1)));
    }
  }

  private static List<String> directives(String text, String name) {
    return Pattern.compile("(?m)^# " + name + ":(.*)$")
        .matcher(text)
        .results()
        .map(line -> line.group(1).strip())
        .toList();
  }
}
