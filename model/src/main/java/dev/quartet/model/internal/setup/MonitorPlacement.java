package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.monitor.Monitor;
import dev.quartet.model.internal.physics.Advection;
import dev.quartet.model.internal.physics.StandardFields;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Chooses the subsystem in which a monitor is measured. */
final class MonitorPlacement {
  private MonitorPlacement() {}

  /** A monitor, and the subsystem that measures it. */
  record Placed(Monitor monitor, PlacedSubsystem host) {}

  static Placed of(
      Monitor monitor, List<PlacedSubsystem> subsystems, Collection<Section> materials) {
    PlacedSubsystem host = host(monitor, subsystems, materials);
    if (!monitor.isIntegral()
        || monitor.host().isPresent()
        || host.advection(StandardFields.VELOCITY).filter(Advection::hasWallLaw).isEmpty()) {
      return new Placed(monitor, host);
    }
    // Beside a wall law, only the subsystem that solves for a carried field knows its value in the
    // fluid.
    return subsystems.stream()
        .filter(
            other ->
                !other.name().equals(host.name())
                    && !other.entry().isSupplier()
                    && (sharesMesh(other, host)
                        ? host.domain().regions().allMatch(other.domain()::covers)
                        : monitor.fits(other.domain()))
                    && monitor.fields().stream()
                        .flatMap(field -> other.field(field).stream())
                        .anyMatch(field -> field.components() == 1)
                    && monitor.fields().stream()
                        .allMatch(
                            field ->
                                host.field(field).isPresent() || other.field(field).isPresent()))
        .findFirst()
        .map(
            carried ->
                new Placed(
                    sharesMesh(carried, host) ? monitor.confinedTo(host.domain()) : monitor,
                    carried))
        .orElse(new Placed(monitor, host));
  }

  private static boolean sharesMesh(PlacedSubsystem one, PlacedSubsystem other) {
    return one.domain().mesh() == other.domain().mesh();
  }

  private static PlacedSubsystem host(
      Monitor monitor, List<PlacedSubsystem> subsystems, Collection<Section> materials) {
    Place place = monitor.keys().place();
    if (monitor.name().equals("time")) {
      throw place.error("time is the first column of monitors.csv; choose another name");
    }
    List<PlacedSubsystem> candidates =
        monitor
            .host()
            .map(name -> List.of(PlacedSubsystem.named(name, subsystems)))
            .orElse(subsystems);
    if (monitor.isViewFactor()) {
      List<PlacedSubsystem> radiating =
          candidates.stream()
              .filter(subsystem -> subsystem.entry().physics().actsOn().isPresent())
              .toList();
      if (radiating.size() != 1) {
        throw place.error(
            radiating.isEmpty()
                ? "needs a radiation subsystem; add one"
                : "several subsystems radiate; choose one with the key in");
      }
      return radiating.get(0);
    }
    candidates =
        candidates.stream()
            .filter(
                subsystem ->
                    subsystem.surface().isEmpty()
                        && (!subsystem.entry().isSupplier() || monitor.ownField().isEmpty()))
            .toList();
    if (candidates.isEmpty()) {
      throw place.error(
          "cannot be measured in an external code"
              + (monitor.ownField().isEmpty() ? " that is coupled on a boundary" : "")
              + "; measure it in a subsystem that Quartet solves");
    }
    if (monitor.ownField().isPresent()) {
      String field = monitor.ownField().get();
      candidates =
          candidates.stream().filter(subsystem -> subsystem.field(field).isPresent()).toList();
      if (candidates.isEmpty()) {
        throw place.error(
            "needs a subsystem that solves for "
                + field
                + ", and there is none"
                + monitor.host().map(name -> " called " + name.text()).orElse("")
                + "; the fields are "
                + Spelling.list(
                    subsystems.stream()
                        .flatMap(subsystem -> subsystem.fields().stream())
                        .map(Field::name)
                        .distinct()
                        .toList()));
      }
    }
    List<String> fields = monitor.fields();
    // An external code's fields are best measured on the geometry of a subsystem that uses them.
    candidates = preferring(candidates, subsystem -> !subsystem.entry().isSupplier());
    candidates =
        preferring(
            candidates,
            subsystem ->
                fields.stream()
                    .anyMatch(
                        subsystem.entry().physics().variables(subsystem.entry().keys(), materials)
                            ::contains));
    candidates =
        preferring(
            candidates,
            subsystem -> fields.stream().anyMatch(field -> subsystem.field(field).isPresent()));
    candidates =
        preferring(candidates, subsystem -> fields.stream().noneMatch(subsystem.entry()::cuts));
    if (candidates.size() > 1) {
      candidates = preferring(candidates, subsystem -> monitor.fits(subsystem.domain()));
    }
    for (String field : fields) {
      List<String> rivals =
          candidates.stream()
              .filter(subsystem -> subsystem.field(field).isPresent())
              .map(PlacedSubsystem::name)
              .toList();
      if (rivals.size() > 1) {
        throw place.error(
            field
                + " is solved for in "
                + Spelling.list(rivals)
                + "; choose one, as in in: "
                + rivals.get(0));
      }
    }
    // All of an expression's fields exist only on the smallest domain; without any, take the
    // widest.
    Comparator<PlacedSubsystem> bySize =
        Comparator.comparingLong(subsystem -> subsystem.domain().regions().count());
    return Collections.min(candidates, fields.isEmpty() ? bySize.reversed() : bySize);
  }

  static List<PlacedSubsystem> preferring(
      List<PlacedSubsystem> candidates, Predicate<PlacedSubsystem> better) {
    List<PlacedSubsystem> preferred = candidates.stream().filter(better).toList();
    return preferred.isEmpty() ? candidates : preferred;
  }
}
