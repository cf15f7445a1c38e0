package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.Place;
import picocli.CommandLine.Option;

/** The argument that says how much of the machine to use. */
final class ThreadOptions {
  private static final int LIMIT = 4096;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "The threads for numerical work; by default one for each core. Results do not depend on"
              + " it.")
  int threads = Runtime.getRuntime().availableProcessors();

  int count() {
    if (threads < 1 || threads > LIMIT) {
      throw Place.of("--threads", 0).error("must be from 1 to " + LIMIT + ", but is " + threads);
    }
    return threads;
  }
}
