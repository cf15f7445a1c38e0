package dev.quartet.formats.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.formats.internal.text.FileFaults;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table that grows by whole rows, in full precision. */
final class CsvSeries implements AutoCloseable {
  private final GrowingFile file;
  private long rows;

  /**
   * Goes on after the rows that are to be kept, or after as many of them as there are under that
   * heading.
   */
  CsvSeries(
      ResultsFolder folder,
      String name,
      List<String> columns,
      long kept,
      Consumer<String> warnings) {
    byte[] header =
        columns.stream()
            .map(CsvSeries::cell)
            .collect(Collectors.joining(",", "", "\n"))
            .getBytes(UTF_8);
    long length = kept == 0 ? 0 : measure(folder.path().resolve(name), header, kept);
    if (length == 0) {
      file = folder.grow(name, out -> out.write(header));
    } else {
      file = folder.reopen(name);
      file.truncate(length);
    }
    if (rows < kept) {
      warnings.accept(name + " has lost " + (kept - rows) + " of the rows before the checkpoint");
    }
  }

  /** Counts the whole rows, up to a limit, and returns where they end. */
  private long measure(Path path, byte[] header, long limit) {
    long end = 0;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
      if (!Arrays.equals(in.readNBytes(header.length), header)) {
        return 0;
      }
      for (long at = header.length + 1L, next = in.read();
          next >= 0 && rows < limit;
          at++, next = in.read()) {
        if (next == '\n') {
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

  /** Adds some rows in one write. */
  void add(List<Stream<String>> cells) {
    file.append(
        cells.stream()
            .map(row -> row.collect(Collectors.joining(",", "", "\n")))
            .collect(Collectors.joining()),
        "");
    rows += cells.size();
  }

  /** An apostrophe keeps a spreadsheet from taking a name for a formula. */
  static String cell(String name) {
    String text = name.matches("(?s)\\s*[=+\\-@].*") ? "'" + name : name;
    return text.matches("[^\",;\\s]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  @Override
  public void close() {
    file.close();
  }
}
