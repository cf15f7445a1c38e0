package dev.quartet.cli.internal;

import dev.quartet.coordinator.internal.external.MechanicsParticipant;
import dev.quartet.decks.internal.CaseOrDeck;
import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.numerics.internal.parallel.Workers;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code quartet join}: solves a case's mechanics as the external code of another run. */
@Command(
    name = "join",
    description = "Solves a case's mechanics as the external code of another run.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class JoinCommand implements Runnable {
  @Mixin CaseOptions source;
  @Mixin ThreadOptions threads;

  @Option(
      names = "--run",
      required = true,
      paramLabel = "DIR",
      description = "The results folder of the run.")
  Path results;

  @Option(
      names = "--subsystem",
      paramLabel = "NAME",
      description = "Its name in both cases; by default mechanics.")
  String name = "mechanics";

  @Override
  public void run() {
    try (Workers workers = new Workers(threads.count());
        CaseFile file = CaseOrDeck.open(source.file, source.settings())) {
      new MechanicsParticipant(file.read(name::equals, workers), name, workers).serve(results);
    }
  }
}
