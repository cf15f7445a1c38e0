package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;

/** A case's line such as {@code # expect: nusselt = 4.52 +- 0.1%}. */
record Expectation(String name, String relation, double wanted, double slack, String text) {
  static List<String> directives(String text, String name) {
    return Pattern.compile("(?m)^# " + name + ":(.*)$")
        .matcher(text)
        .results()
        .map(line -> line.group(1).strip())
        .toList();
  }

  static List<Expectation> in(String text) {
    return directives(text, "expect").stream().map(Expectation::parse).toList();
  }

  private static Expectation parse(String line) {
    String[] words = line.split(" +", -1);
    double wanted = Double.parseDouble(words[2]);
    double slack =
        words.length < 5
            ? 0
            : Double.parseDouble(words[4].replace("%", ""))
                * (words[4].endsWith("%") ? Math.abs(wanted) / 100 : 1);
    return new Expectation(
        words[0], words[1], wanted, slack, line.substring(words[0].length()).strip());
  }

  /**
   * The run meets every expectation, and gives the warnings that the case declares and no other.
   */
  static void assertAll(String text, Outcome outcome) {
    List<String[]> declared =
        directives(text, "warn").stream()
            .filter(line -> !line.equals("none"))
            .map(line -> line.split(" +", -1))
            .toList();
    assertThat(in(text).size() + declared.size()).isPositive();
    assertThat(in(text)).allSatisfy(each -> each.assertMetBy(outcome.get(each.name)));
    declared.forEach(outcome::assertWarned);
    assertThat(outcome.warnings())
        .as("warnings that the case does not declare")
        .allMatch(warning -> declared.stream().anyMatch(words -> Outcome.holds(warning, words)));
  }

  void assertMetBy(double value) {
    assertThat(excess(value))
        .as("%s is %s, and should be %s", name, value, text)
        .isLessThanOrEqualTo(slack);
  }

  double excess(double value) {
    return switch (relation) {
      case "<=" -> value - wanted;
      case ">=" -> wanted - value;
      default -> Math.abs(value - wanted);
    };
  }
}
