package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.numerics.internal.text.Numbers;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Objects;
import java.util.stream.Collectors;

/** An exit status, and what to tell the user. */
public record ExitStatus(int status, String message) {
  static final int BAD_INPUT = 2;
  static final int INTERRUPTED = 130;

  /** The most errors that are printed, so that the first stays visible. */
  private static final int PROBLEMS_SHOWN = 100;

  public static ExitStatus of(Throwable thrown) {
    if (thrown instanceof BadInput fault) {
      int hidden = fault.problems().size() - PROBLEMS_SHOWN;
      return new ExitStatus(
          BAD_INPUT,
          fault.problems().stream()
                  .limit(PROBLEMS_SHOWN)
                  .map(Problem::toString)
                  .collect(Collectors.joining("\n"))
              + (hidden > 0 ? "\nand " + hidden + " more" : ""));
    }
    if (thrown instanceof RunFailure failure) {
      return new ExitStatus(
          switch (failure.kind()) {
            case NO_CONVERGENCE -> 3;
            case PARTICIPANT -> 4;
            case OUTPUT -> 5;
            case INTERRUPTED -> INTERRUPTED;
          },
          failure.reason());
    }
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        return new ExitStatus(
            5,
            "memory ran out ("
                + Objects.toString(cause.getMessage(), "Java heap space")
                + ") with a limit of "
                + Numbers.bytes((double) Runtime.getRuntime().maxMemory())
                + "; use a coarser mesh or solve.scheme: iterated, or raise the limit, as with"
                + " QUARTET_JAVA_OPTS=-Xmx32g");
      }
    }
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    return new ExitStatus(
        1,
        "this is a bug in Quartet; please report it with the case and the lines below\n"
            + trace.toString().replace("\t", "    "));
  }
}
