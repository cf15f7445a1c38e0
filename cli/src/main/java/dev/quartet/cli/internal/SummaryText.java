package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.numerics.internal.text.Numbers;
import java.nio.file.Path;
import java.util.List;

/** What a run that has completed prints, and writes to its log. */
final class SummaryText {
  private SummaryText() {}

  static String completion(Summary summary, Path folder) {
    int warnings = summary.warnings().size();
    return "Completed "
        + summary.steps()
        + (summary.steps() == 1 ? " step" : " steps")
        + " in "
        + summary.couplingIterations()
        + (summary.couplingIterations() == 1 ? " iteration" : " iterations")
        + (warnings == 0 ? "" : ", with " + warnings + (warnings == 1 ? " warning" : " warnings"))
        + ". The results are in "
        + folder;
  }

  static List<String> monitors(Summary summary) {
    return TextTable.lines(
        summary.monitors().entrySet().stream()
            .map(monitor -> List.of(monitor.getKey(), Numbers.rounded(monitor.getValue(), 9)))
            .toList());
  }

  static List<String> warnings(Summary summary) {
    return summary.warnings().stream()
        .map(warning -> Spelling.printable("warning: " + warning))
        .toList();
  }
}
