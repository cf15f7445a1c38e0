package dev.quartet.coordinator.internal.scheme;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Records where a linear solver has fallen back on another method, and logs each case once. A
 * fallback is not a warning, because the answer is still right.
 */
public final class SolverFallbacks {
  private final Consumer<String> log;
  private final Set<String> lines = new LinkedHashSet<>();

  public SolverFallbacks(Consumer<String> log) {
    this.log = log;
  }

  synchronized void add(String subsystems, String fallback) {
    String line = subsystems + ": " + fallback;
    if (lines.add(line)) {
      log.accept(line);
    }
  }

  public void addAll(String subsystem, List<String> fallbacks) {
    fallbacks.forEach(fallback -> add(subsystem, fallback));
  }

  public synchronized List<String> lines() {
    return List.copyOf(lines);
  }
}
