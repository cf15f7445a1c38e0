package dev.quartet.formats.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.formats.internal.text.FileFaults;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a row for each accepted step, as it is accepted and in full precision. */
final class MonitorsCsv implements AutoCloseable {
  private static final String NAME = "monitors.csv";

  private final GrowingFile file;
  private long rows;

  /** Goes on after the rows that are to be kept, or after as many of them as there are. */
  MonitorsCsv(ResultsFolder folder, List<String> monitors, long kept, Consumer<String> warnings) {
    String header =
        Stream.concat(Stream.of("time"), monitors.stream().map(MonitorsCsv::cell))
            .collect(Collectors.joining(",", "", "\n"));
    long length =
        kept == 0
            ? 0
            : measure(
                folder.path().resolve(NAME), header.chars().filter(c -> c == '\n').count(), kept);
    if (length == 0) {
      file = folder.grow(NAME, out -> out.write(header.getBytes(UTF_8)));
    } else {
      file = folder.reopen(NAME);
      file.truncate(length);
    }
    if (rows < kept) {
      warnings.accept(NAME + " has lost " + (kept - rows) + " of the rows before the checkpoint");
    }
  }

  /** Counts the whole rows, up to a limit, and returns where they end. */
  private long measure(Path path, long headerLines, long limit) {
    long end = 0;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
      long lines = 0;
      for (long at = 1, next = in.read(); next >= 0 && rows < limit; at++, next = in.read()) {
        if (next == '\n' && ++lines > headerLines) {
          rows++;
          end = at;
        }
      }
    } catch (NoSuchFileException gone) {
      return 0;
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
    return end;
  }

  long rows() {
    return rows;
  }

  void add(double time, Collection<Double> values) {
    file.append(
        Stream.concat(Stream.of(time), values.stream())
            .map(String::valueOf)
            .collect(Collectors.joining(",", "", "\n")),
        "");
    rows++;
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
