package dev.quartet.formats.internal.unv;

import dev.quartet.formats.internal.mesh.TextLines;
import dev.quartet.formats.internal.mesh.TextLines.Line;
import dev.quartet.numerics.internal.algebra.IntList;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The datasets of a universal file, each between two lines of -1, and the records in them. */
final class UnvRecords {
  private static final String DELIMITER = "-1";

  private final TextLines lines;
  private @Nullable Line ahead;
  private Line line;

  UnvRecords(TextLines lines) {
    this.lines = lines;
    line = new Line("", lines.place());
  }

  /** The last line that was read. */
  Line line() {
    return line;
  }

  /** Moves into the next dataset and returns its number, or 0 at the end of the file. */
  int nextDataset() throws IOException {
    Line next = lines.next();
    while (next != null && next.text().isEmpty()) {
      next = lines.next();
    }
    if (next == null) {
      return 0;
    } else if (!next.text().equals(DELIMITER)) {
      throw next.expected("the -1 that begins a dataset", next.text());
    }
    String number = words(1).get(0);
    if (number.endsWith("b")) {
      throw line.place().error("binary datasets are not supported; export the file as text");
    } else if (line.whole(number) <= 0) {
      throw line.expected("the number of a dataset", number);
    }
    return line.whole(number);
  }

  /** Whether the dataset has another record. If not, its end has been read. */
  boolean hasMore() throws IOException {
    do {
      text();
    } while (line.text().isEmpty());
    ahead = line.text().equals(DELIMITER) ? null : line;
    return ahead != null;
  }

  void skipDataset() throws IOException {
    while (hasMore()) {
      text();
    }
  }

  /** The next line, which may be empty. */
  String text() throws IOException {
    Line next = ahead != null ? ahead : lines.next();
    ahead = null;
    if (next == null) {
      throw TextLines.damaged(lines.place(), "the file ends within a dataset");
    }
    line = next;
    return line.text();
  }

  /** The next line that is not empty, which must have at least so many words. */
  List<String> words(int least) throws IOException {
    do {
      text();
    } while (line.text().isEmpty());
    List<String> words = line.words();
    if (words.size() < least || line.text().equals(DELIMITER)) {
      throw line.expected(least == 1 ? "a number" : least + " numbers", line.text());
    }
    return words;
  }

  /** Reads exactly {@code count} integers from one line. */
  int[] record(int count) throws IOException {
    List<String> words = words(count);
    if (words.size() > count) {
      throw line.expected(count + " numbers", line.text());
    }
    return words.stream().mapToInt(line::whole).toArray();
  }

  /** Reads exactly {@code count} integers from as many lines as they take. */
  int[] wholes(long count) throws IOException {
    IntList numbers = new IntList();
    while (numbers.size() < count) {
      words(1).forEach(word -> numbers.add(line.whole(word)));
    }
    if (numbers.size() != count) {
      throw line.fault("expected " + count + " numbers up to here but found " + numbers.size());
    }
    return numbers.toArray();
  }

  /** Reads three real numbers from one line. */
  double[] reals() throws IOException {
    List<String> words = words(3);
    if (words.size() > 3) {
      throw line.expected("3 numbers", line.text());
    }
    return words.stream().mapToDouble(line::real).toArray();
  }
}
