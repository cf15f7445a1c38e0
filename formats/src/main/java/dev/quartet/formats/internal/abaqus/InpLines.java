package dev.quartet.formats.internal.abaqus;

import dev.quartet.formats.internal.mesh.TextLines;
import dev.quartet.formats.internal.mesh.TextLines.Line;
import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.input.Spelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The keyword and data lines of an input file, with included files in their places. */
final class InpLines implements AutoCloseable {
  private static final int DEPTH_LIMIT = 16;
  private static final int INCLUDE_LIMIT = 10_000;

  /** Many files end a keyword line with a comma and do not continue it. */
  private static final Pattern CONTINUATION =
      Pattern.compile("(?is)[a-z][a-z ]*+=.*|(generate|internal|unsorted)\\h*+(,.*)?");

  private static final class Source {
    final TextLines lines;
    @Nullable Line ahead;

    Source(TextLines lines) {
      this.lines = lines;
    }

    /** The next line that is neither empty nor a comment, without taking it. */
    @Nullable Line peek() throws IOException {
      while (ahead == null || ahead.text().isEmpty() || ahead.text().startsWith("**")) {
        ahead = lines.next();
        if (ahead == null) {
          break;
        }
      }
      return ahead;
    }
  }

  private final Function<String, Path> included;
  private final Deque<Source> sources = new ArrayDeque<>();
  private @Nullable Keyword pending;
  private int includes;

  InpLines(Path file, Function<String, Path> included) throws IOException {
    this.included = included;
    sources.push(new Source(new TextLines(file)));
  }

  /** Skips what is left of the present keyword's data. Null at the end. */
  @Nullable Keyword nextKeyword() throws IOException {
    Line skipped = nextData();
    while (skipped != null) {
      skipped = nextData();
    }
    Keyword keyword = pending;
    pending = null;
    return keyword;
  }

  /** Null once the present keyword has no more. */
  @Nullable Line nextData() throws IOException {
    while (pending == null && !sources.isEmpty()) {
      Source source = sources.getFirst();
      Line line = source.peek();
      source.ahead = null;
      if (line == null) {
        sources.pop().lines.close();
      } else if (!line.text().startsWith("*")) {
        return line;
      } else {
        Keyword keyword = Keyword.parse(continued(line, source), line.place());
        if (keyword.name().equals("INCLUDE")) {
          keyword.allowOnly("INPUT");
          include(keyword);
        } else {
          pending = keyword;
        }
      }
    }
    return null;
  }

  List<Line> data() throws IOException {
    List<Line> data = new ArrayList<>();
    for (Line line = nextData(); line != null; line = nextData()) {
      data.add(line);
    }
    return data;
  }

  /** Goes on in the file that the keyword's INPUT names. */
  void include(Keyword keyword) {
    String name = keyword.get("INPUT");
    if (sources.size() > DEPTH_LIMIT || ++includes > INCLUDE_LIMIT) {
      throw keyword
          .place()
          .error(
              "files may be included "
                  + DEPTH_LIMIT
                  + " deep and "
                  + INCLUDE_LIMIT
                  + " times in all; check that "
                  + Spelling.quote(name)
                  + " does not include itself");
    }
    Path file;
    try {
      file = included.apply(name.replace('\\', '/'));
    } catch (InvalidPathException invalid) {
      throw TextLines.damaged(keyword.place(), Spelling.quote(name) + " is not a path");
    }
    if (!Files.isRegularFile(file)) {
      throw keyword
          .place()
          .error(
              "there is no file "
                  + file
                  + " to include; check the path, which is relative to the top mesh file");
    }
    try {
      sources.push(new Source(new TextLines(file)));
    } catch (IOException problem) {
      throw FileFaults.unreadable(file, problem, keyword.place());
    }
  }

  private static String continued(Line first, Source source) throws IOException {
    StringBuilder text = new StringBuilder(first.text());
    while (text.charAt(text.length() - 1) == ',') {
      Line next = source.peek();
      if (next == null || !CONTINUATION.matcher(next.text()).matches()) {
        break;
      }
      text.append(next.text());
      source.ahead = null;
    }
    return text.toString();
  }

  @Override
  public void close() throws IOException {
    while (!sources.isEmpty()) {
      sources.pop().lines.close();
    }
  }
}
