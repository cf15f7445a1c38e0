package dev.quartet.formats.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a row for each accepted step, as it is accepted and in full precision. */
final class MonitorsCsv implements AutoCloseable {
  private final GrowingFile file;

  MonitorsCsv(ResultsFolder folder, List<String> monitors) {
    String header =
        Stream.concat(Stream.of("time"), monitors.stream().map(MonitorsCsv::cell))
            .collect(Collectors.joining(",", "", "\n"));
    file = folder.grow("monitors.csv", out -> out.write(header.getBytes(UTF_8)));
  }

  void add(double time, Collection<Double> values) {
    file.append(
        Stream.concat(Stream.of(time), values.stream())
            .map(String::valueOf)
            .collect(Collectors.joining(",", "", "\n")),
        "");
  }

  /** An apostrophe keeps a spreadsheet from taking a name for a formula. */
  private static String cell(String name) {
    String text = name.matches("(?s)\\s*[=+\\-@].*") ? "'" + name : name;
    return text.matches("[^\",;\\s]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  @Override
  public void close() {
    file.close();
  }
}
