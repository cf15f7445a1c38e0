package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.Place;
import picocli.CommandLine.Option;

/** The command-line argument that sets the number of threads. */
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
