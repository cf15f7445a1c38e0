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

/** A CSV file to which complete rows are appended, in full precision. */
final class CsvSeries implements AutoCloseable {
  private static final String IN_NUMBERS = "0123456789.-+EeNaInfity";

  private final GrowingFile file;
  private long rows;

  /**
   * Opens the table to append after the rows that are to be kept, or after as many of them as
   * exist. A file that has other columns, or that another program has saved, is rewritten.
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
    Path path = folder.path().resolve(name);
    long length = kept == 0 ? 0 : measure(path, header, columns.size(), kept);
    if (kept > 0 && rows == kept) {
      file = folder.reopen(name);
      file.truncate(length);
      return;
    }
    EarlierRows earlier =
        kept > 0 && Files.exists(path) ? EarlierRows.read(path, columns, kept) : EarlierRows.NONE;
    if (earlier.loss().isPresent()) {
      warnings.accept(
          name
              + " "
              + earlier.loss().get()
              + ", so the file as it was is kept as "
              + folder.keepCopy(name).getFileName());
    }
    if (Files.exists(path) && kept > 0) {
      folder.adopt(name);
    }
    file =
        folder.grow(
            name,
            out -> {
              out.write(header);
              for (String row : earlier.rows()) {
                out.write((row + "\n").getBytes(UTF_8));
              }
            });
    rows = earlier.rows().size();
    if (rows < kept && earlier.loss().isEmpty()) {
      warnings.accept(name + " has lost " + (kept - rows) + " of the rows before the checkpoint");
    }
  }

  /** Counts the rows that are as they were written, up to a limit, and returns where they end. */
  private long measure(Path path, byte[] header, int width, long limit) {
    long end = 0;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
      if (!Arrays.equals(in.readNBytes(header.length), header)) {
        return 0;
      }
      int cells = 1;
      for (long at = header.length + 1L, next = in.read();
          next >= 0 && rows < limit;
          at++, next = in.read()) {
        if (next == ',') {
          cells++;
        } else if (next == '\n' && cells == width) {
          rows++;
          end = at;
          cells = 1;
        } else if (IN_NUMBERS.indexOf((int) next) < 0) {
          break;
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
