package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.numerics.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** docs/verification.md, from the runs of the cases. -Dquartet.update=true renews it. */
final class VerificationPage {
  private static final String HEAD =
      """
      # Verification

      Each case in `verification/` has an answer that is known without Quartet, and `mvn verify -Pslow` checks it. This page is generated from
      those runs, by `mvn verify -Pslow -Dquartet.update=true`. Where a case is run in several ways, such as with each scheme or element, the value
      is the worst. Further tests measure orders of convergence, check conservation, and compare each Jacobian with differences.

      | Case | Reference | Runs | Quantity | Expected | Quartet |
      |---|---|---|---|---|---|
      """;

  private record Entry(String reference, Map<Expectation, List<Double>> found) {}

  private final Map<String, Entry> entries = new TreeMap<>();

  void add(Path file, String text, Outcome outcome) {
    if (file.startsWith("verification") && !Expectation.in(text).isEmpty()) {
      String reference =
          text.lines()
              .takeWhile(line -> line.matches("# (?!(run|expect|warn):).*"))
              .map(line -> line.substring(2))
              .collect(Collectors.joining(" "));
      Entry entry =
          entries.computeIfAbsent(
              file.toString().replace('\\', '/'),
              name -> new Entry(reference, new LinkedHashMap<>()));
      Expectation.in(text)
          .forEach(
              each ->
                  entry
                      .found
                      .computeIfAbsent(each, key -> new ArrayList<>())
                      .add(outcome.get(each.name())));
    }
  }

  /**
   * The last digits differ between processors, so a listed value need only meet its expectation.
   */
  void assertUpToDate() throws IOException {
    List<String> rows = new ArrayList<>();
    entries.forEach(
        (file, entry) -> {
          String lead =
              "["
                  + file.replaceAll("^verification/|\\.yaml$", "")
                  + "](../"
                  + file
                  + ") | "
                  + entry.reference.replace("|", "\\|")
                  + " | "
                  + entry.found.values().iterator().next().size();
          for (Map.Entry<Expectation, List<Double>> found : entry.found.entrySet()) {
            Expectation expected = found.getKey();
            double worst =
                Collections.max(found.getValue(), Comparator.comparingDouble(expected::excess));
            rows.add(
                "| "
                    + lead
                    + " | "
                    + expected.name()
                    + " | "
                    + expected
                        .text()
                        .replace("+-", "±")
                        .replace("<=", "≤")
                        .replace(">=", "≥")
                        .replace("= ", "")
                    + " | "
                    + Numbers.rounded(
                        worst,
                        Math.abs(expected.wanted()) > 10 * Math.abs(worst) || expected.wanted() == 0
                            ? 2
                            : 9 - (expected.slack() > 1e-5 * Math.abs(worst) ? 3 : 0))
                    + " |\n");
            lead = "| |";
          }
        });
    String page = HEAD + String.join("", rows);
    String stored = Docs.generated("verification.md", page);
    String value = "(?m)[^|]*\\|$";
    assertThat(stored.replaceAll(value, "")).isEqualTo(page.replaceAll(value, ""));
    Iterator<String> listed = stored.substring(HEAD.length()).lines().iterator();
    entries.values().stream()
        .flatMap(entry -> entry.found.keySet().stream())
        .forEach(
            expected ->
                expected.assertMetBy(
                    Double.parseDouble(listed.next().replaceAll(".*\\| (\\S+) \\|$", "$1"))));
  }
}
