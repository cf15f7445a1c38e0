package dev.quartet.model.internal.input;

import java.util.List;
import java.util.stream.Collectors;

/**
 * An error in the user's input. If it has no problems, they have been reported already, and it only
 * stops the present work.
 */
@SuppressWarnings("serial")
public final class BadInput extends RuntimeException {
  private final List<Problem> problems;

  public BadInput(List<Problem> problems) {
    super(
        problems.stream().map(Problem::toString).collect(Collectors.joining("\n")),
        null,
        false,
        false);
    this.problems = List.copyOf(problems);
  }

  public static BadInput reportedAlready() {
    return new BadInput(List.of());
  }

  public List<Problem> problems() {
    return problems;
  }
}
