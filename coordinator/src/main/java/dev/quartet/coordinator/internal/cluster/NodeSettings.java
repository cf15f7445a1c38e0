package dev.quartet.coordinator.internal.cluster;

import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.numerics.internal.parallel.Workers;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The settings of {@code quartet node}.
 *
 * @param run the address of the runs that it serves
 * @param log receives progress messages, on any thread
 */
public record NodeSettings(
    NodeAddress address,
    NodeAddress run,
    Credentials credentials,
    List<String> roles,
    int threads,
    String release,
    Reader reader,
    Consumer<String> log) {

  /** Reads a case that has been sent, to solve one of its subsystems. */
  public interface Reader {
    Case read(
        String name,
        String text,
        List<String> settings,
        Function<Name, Path> files,
        String subsystem,
        Workers workers);
  }
}
