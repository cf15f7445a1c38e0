package dev.quartet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The exit status of a command that was run in this JVM, and what it printed. */
record Invocation(int status, String out, String err) {
  static final Path EXAMPLES = Path.of(System.getProperty("quartet.root"), "examples");

  static Invocation of(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), arguments);
    return new Invocation(status, out.toString(), err.toString());
  }

  /** The command failed with a message that has all the words, and without a stack trace. */
  void assertFailed(int wanted, String... words) {
    assertThat(status).as(err).isEqualTo(wanted);
    assertThat(err).doesNotContainPattern("(?m)^\\s+at [\\w.$/]+\\(");
    Stream.of(words).forEach(word -> assertThat(err).containsIgnoringCase(word));
  }
}
