package dev.quartet.coordinator.internal.stepping;

import dev.quartet.model.internal.subsystem.Warning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The warnings of a run so far: for each stage, the most severe of each topic. Immutable. */
public record WarningLog(List<Entry> entries) {
  static final WarningLog EMPTY = new WarningLog(List.of());

  /** A warning, and the stage that it arose in. */
  public record Entry(int stage, Warning warning) {}

  WarningLog with(int stage, Warning warning) {
    List<Entry> all = new ArrayList<>(entries);
    for (int i = 0; i < all.size(); i++) {
      Entry old = all.get(i);
      if (old.stage == stage && old.warning.topic().equals(warning.topic())) {
        all.set(i, new Entry(stage, moreSevere(old.warning, warning)));
        return new WarningLog(List.copyOf(all));
      }
    }
    all.add(new Entry(stage, warning));
    return new WarningLog(List.copyOf(all));
  }

  /** Without those of a stage that is to be solved again. */
  WarningLog without(int stage) {
    return new WarningLog(entries.stream().filter(entry -> entry.stage != stage).toList());
  }

  /** One for each topic, in the order in which they first arose. */
  List<String> texts() {
    Map<String, Warning> worst = new LinkedHashMap<>();
    entries.forEach(
        entry -> worst.merge(entry.warning.topic(), entry.warning, WarningLog::moreSevere));
    return worst.values().stream().map(Warning::text).toList();
  }

  private static Warning moreSevere(Warning earlier, Warning later) {
    return later.severity() > earlier.severity() ? later : earlier;
  }
}
