package dev.quartet.cli.internal;

import dev.quartet.decks.internal.CaseOrDeck;
import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.formats.internal.results.SweepTable;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.text.Numbers;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs a case once for each variant. A variant that fails does not stop the others. */
final class ParameterSweep {
  /** Runs the case with some settings. */
  interface Runner {
    Summary run(List<String> settings, Path folder);
  }

  private final CaseOptions source;
  private final List<Variant> variants;
  private final List<String> monitors;

  /** Checks every variant, so that an input error in the last one is not found hours later. */
  ParameterSweep(CaseOptions source, List<String> sweeps) {
    this.source = source;
    variants = Variant.all(sweeps);
    monitors =
        variants.stream()
            .flatMap(variant -> check(variant).monitors().stream())
            .distinct()
            .toList();
  }

  private Case check(Variant variant) {
    try (CaseFile file = CaseOrDeck.open(source.file, variant.after(source.settings()))) {
      Case plan = file.read(subsystem -> false, Workers.SERIAL);
      List<Problem> doubts =
          plan.warnings().stream()
              .filter(
                  warning ->
                      warning.place().path().startsWith("parameters.")
                          && variant.values().containsKey(warning.place().path()))
              .toList();
      if (!doubts.isEmpty()) {
        throw new BadInput(doubts);
      }
      return plan;
    } catch (BadInput fault) {
      throw new BadInput(
          Stream.concat(
                  fault.problems().stream(),
                  Stream.of(
                      new Problem(
                          Place.of("--sweep", 0),
                          "that is with " + variant + "; nothing has been run")))
              .toList());
    }
  }

  /**
   * Prints the table and the warnings, and returns the exit status of the first run that failed.
   */
  int run(Path folder, Runner runner, Consumer<String> progress, PrintWriter out, PrintWriter err) {
    List<String> columns =
        Stream.of(variants.get(0).values().keySet(), monitors, List.of("status", "folder"))
            .flatMap(Collection::stream)
            .toList();
    List<List<String>> shown = new ArrayList<>(List.of(columns));
    List<String> warnings = new ArrayList<>();
    int status = 0;
    try (SweepTable table = new SweepTable(folder, columns)) {
      for (Variant variant : variants) {
        progress.accept("Run " + shown.size() + " of " + variants.size() + ": " + variant);
        Optional<Map<String, Double>> found = Optional.empty();
        try {
          Summary summary =
              runner.run(variant.after(source.settings()), folder.resolve(variant.folder()));
          found = Optional.of(summary.monitors());
          summary
              .warnings()
              .forEach(warning -> warnings.add("warning: with " + variant + ": " + warning));
        } catch (BadInput | RunFailure | OutOfMemoryError thrown) {
          ExitStatus exit = ExitStatus.of(thrown);
          if (exit.status() == ExitStatus.INTERRUPTED) {
            throw thrown;
          }
          err.println(Spelling.printable("error: with " + variant + ": " + exit.message()));
          status = status == 0 ? exit.status() : status;
        }
        table.add(row(variant, found, String::valueOf));
        shown.add(row(variant, found, value -> Numbers.rounded(value, 9)));
      }
    }
    TextTable.lines(shown).forEach(out::println);
    out.flush();
    warnings.forEach(warning -> err.println(Spelling.printable(warning)));
    return status;
  }

  private List<String> row(
      Variant variant, Optional<Map<String, Double>> found, Function<Double, String> format) {
    return Stream.of(
            variant.values().values(),
            monitors.stream()
                .map(name -> found.map(all -> all.get(name)).map(format).orElse(""))
                .toList(),
            List.of(found.isPresent() ? "completed" : "failed", variant.folder()))
        .flatMap(Collection::stream)
        .toList();
  }
}
