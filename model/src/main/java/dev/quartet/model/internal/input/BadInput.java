package dev.quartet.model.internal.input;

import java.util.List;
import java.util.stream.Collectors;

/** The input is at fault. With no problems, it only abandons work on a fault reported already. */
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
