package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs every case in verification/ and examples/, and judges it by its leading comments. */
@Tag("slow")
class VerificationTest {
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");

  @TempDir Path scratch;
  private final VerificationPage page = new VerificationPage();

  @TestFactory
  Stream<DynamicTest> casesGiveTheirKnownAnswers() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (String group : List.of("verification", "examples")) {
      for (Path file : CaseFolders.casesIn(group)) {
        String text = Files.readString(file);
        if (text.contains("physics: external") || file.endsWith("plug-ins.yaml")) {
          continue; // PythonClientTest and PluginTest run these, with what they need.
        }
        for (String variant :
            Expectation.directives(text, "run").isEmpty()
                ? List.of("")
                : Expectation.directives(text, "run")) {
          tests.add(
              DynamicTest.dynamicTest(
                  Outcome.ROOT.relativize(file) + " " + variant, () -> judge(file, text, variant)));
        }
      }
    }
    assertThat(tests).isNotEmpty();
    tests.add(DynamicTest.dynamicTest("docs/verification.md", page::assertUpToDate));
    return tests.stream();
  }

  private void judge(Path file, String text, String variant) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "case");
    List<String> arguments =
        WORD.matcher(variant)
            .results()
            .map(word -> word.group(word.group(1) != null ? 1 : 2))
            .toList();
    List<String> failure = Expectation.directives(text, "fail");
    if (!failure.isEmpty()) {
      // Messages are stated for a file called case.yaml that has no comments.
      Path bare = Outcome.write(folder.resolve("case.yaml"), text.replaceAll("(?m)^#.*$", ""));
      String[] words = failure.get(0).split(" ", -1);
      Outcome.ofFile(bare, folder.resolve("out"), arguments)
          .assertFailed(Integer.parseInt(words[0]), Arrays.copyOfRange(words, 1, words.length));
      return;
    }
    Outcome outcome = Outcome.ofFile(file, folder.resolve("out"), arguments);
    Expectation.assertAll(text, outcome);
    page.add(Outcome.ROOT.relativize(file), text, outcome);
  }
}
