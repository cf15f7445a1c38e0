package dev.quartet.cli.internal;

import dev.quartet.decks.internal.CaseOrDeck;
import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.numerics.internal.parallel.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code quartet check}: validates a case and prints its plan, without solving. */
@Command(
    name = "check",
    description = "Checks a case as run does before solving, and prints the plan.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class CheckCommand implements Runnable {
  @Spec CommandSpec command;
  @Mixin CaseOptions source;
  @Mixin ThreadOptions threads;

  @Override
  public void run() {
    try (ProgressDisplay display = ProgressDisplay.on(command.commandLine().getErr(), 0);
        Heartbeat unused = new Heartbeat(display);
        Workers workers = new Workers(threads.count());
        CaseFile file = CaseOrDeck.open(source.file, source.settings())) {
      Case plan = file.read(subsystem -> true, workers, display::working);
      PlanText.of(plan)
          .forEach(line -> command.commandLine().getOut().println(Spelling.printable(line)));
    }
  }
}
