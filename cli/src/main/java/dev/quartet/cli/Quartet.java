package dev.quartet.cli;

import dev.quartet.cli.internal.ExitStatus;
import dev.quartet.cli.internal.Job;
import dev.quartet.coordinator.internal.external.ServerOptions;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs cases from a Java program, as {@code quartet run --quiet} does. */
public final class Quartet {
  private Quartet() {}

  /**
   * Runs a case file to its end.
   *
   * @param results the folder for the result files
   * @param settings overrides as for {@code --set}, such as {@code "solve.scheme=staggered"}
   * @return the last value of each monitor, in the order of the case file
   * @throws QuartetException if the input is bad or the run fails
   */
  public static Map<String, Double> run(Path caseFile, Path results, String... settings)
      throws QuartetException {
    try (Job job =
        new Job(caseFile, List.of(settings), Runtime.getRuntime().availableProcessors())) {
      return job.run(results, false, ServerOptions.DEFAULT, new RunObserver() {}).monitors();
    } catch (BadInput | RunFailure | OutOfMemoryError thrown) {
      ExitStatus exit = ExitStatus.of(thrown);
      throw new QuartetException(exit.status(), exit.message());
    }
  }
}
