package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quartet.cli.internal.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What a command printed and left behind. */
record Outcome(int status, String out, String err, Path folder) {
  static final Path ROOT = Path.of(System.getProperty("quartet.root"));

  static Outcome of(Path folder, List<String> arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.execute(new PrintWriter(out), new PrintWriter(err), arguments.toArray(new String[0]));
    return new Outcome(status, out.toString(), err.toString(), folder);
  }

  static Outcome ofFile(Path file, Path folder, List<String> arguments) {
    return of(
        folder,
        Stream.concat(
                Stream.of("run", file.toString(), "--out", folder.toString()), arguments.stream())
            .toList());
  }

  /** Runs the text of a case, with each setting as a --set. */
  static Outcome run(Path scratch, String text, String... settings) {
    return ofFile(
        write(scratch.resolve("case.yaml"), text),
        scratch.resolve("out"),
        Stream.of(settings).flatMap(setting -> Stream.of("--set", setting)).toList());
  }

  static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  String text(String file) {
    try {
      return Files.readString(folder.resolve(file));
    } catch (IOException problem) {
      throw new UncheckedIOException(err, problem);
    }
  }

  JsonNode summary() {
    try {
      return new ObjectMapper().readTree(text("summary.json"));
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  /** A monitor, or else a number in the summary, of a run that must have completed. */
  double get(String name) {
    assertThat(status).as(err).isZero();
    JsonNode value =
        summary().path("monitors").has(name)
            ? summary().path("monitors").path(name)
            : summary().path(name);
    assertThat(value.isNumber()).as(name).isTrue();
    return value.doubleValue();
  }

  /** A column of monitors.csv. */
  double[] history(String name) {
    return history("monitors.csv", name);
  }

  double[] history(String table, String name) {
    List<List<String>> rows =
        text(table).lines().map(line -> List.of(line.split(",", -1))).toList();
    return rows.stream()
        .skip(1)
        .mapToDouble(row -> Double.parseDouble(row.get(rows.get(0).indexOf(name))))
        .toArray();
  }

  void assertFailed(int wanted, String... words) {
    assertThat(status).as(err).isEqualTo(wanted);
    assertThat(err).doesNotContainPattern("(?m)^\\s+at [\\w.$/]+\\(");
    Stream.of(words).forEach(word -> assertThat(err).containsIgnoringCase(word));
  }

  List<String> warnings() {
    assertThat(status).as(err).isZero();
    List<String> all = new ArrayList<>();
    summary().get("warnings").forEach(warning -> all.add(warning.asText()));
    return all;
  }

  /** One warning holds all the words. */
  void assertWarned(String... words) {
    assertThat(warnings())
        .as("a warning of %s", List.of(words))
        .anyMatch(warning -> holds(warning, words));
  }

  static boolean holds(String warning, String... words) {
    return Stream.of(words)
        .allMatch(word -> warning.toLowerCase(Locale.ROOT).contains(word.toLowerCase(Locale.ROOT)));
  }
}
