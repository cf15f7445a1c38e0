package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.cli.internal.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Starts Quartet as a process of its own, for what a test cannot do to its own JVM. */
final class Processes {
  private Processes() {}

  /** Waits until a table that is being written has so many rows below its heading. */
  static void awaitRows(Path file, int rows, BooleanSupplier running) throws IOException {
    while (!Files.exists(file) || Files.readString(file).lines().count() <= rows) {
      assertThat(running.getAsBoolean() && !Thread.currentThread().isInterrupted()).isTrue();
      LockSupport.parkNanos(5_000_000);
    }
  }

  static Process quartet(Path folder, String... arguments) throws IOException {
    return quartet(List.of(), folder, arguments);
  }

  /** Through a command that starts it, such as a shell that sets a limit first. */
  static Process quartet(List<String> wrapper, Path folder, String... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(wrapper);
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx256m",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName()));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("log.txt").toFile())
        .start();
  }
}
