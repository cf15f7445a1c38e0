package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.monitor.Monitor;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Chooses the subsystem in which a monitor is measured. */
final class MonitorHosts {
  private MonitorHosts() {}

  static Resident of(Monitor monitor, List<Resident> residents, Collection<Section> materials) {
    Place place = monitor.keys().place();
    if (monitor.name().equals("time")) {
      throw place.error("time is the first column of monitors.csv; choose another name");
    }
    List<Resident> candidates =
        monitor.host().map(name -> List.of(Resident.named(name, residents))).orElse(residents);
    if (monitor.isViewFactor()) {
      List<Resident> radiating =
          candidates.stream()
              .filter(resident -> resident.entry().physics().actsOn().isPresent())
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
                resident ->
                    resident.surface().isEmpty()
                        && (!resident.entry().isSupplier() || monitor.ownField().isEmpty()))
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
          candidates.stream().filter(resident -> resident.field(field).isPresent()).toList();
      if (candidates.isEmpty()) {
        throw place.error(
            "needs a subsystem that solves for "
                + field
                + ", and there is none"
                + monitor.host().map(name -> " called " + name.text()).orElse("")
                + "; the fields are "
                + Spelling.list(
                    residents.stream()
                        .flatMap(resident -> resident.fields().stream())
                        .map(Field::name)
                        .distinct()
                        .toList()));
      }
    }
    List<String> fields = monitor.fields();
    // An external code's fields are best measured on the geometry of a subsystem that uses them.
    candidates = preferring(candidates, resident -> !resident.entry().isSupplier());
    candidates =
        preferring(
            candidates,
            resident ->
                fields.stream()
                    .anyMatch(
                        resident.entry().physics().variables(resident.entry().keys(), materials)
                            ::contains));
    candidates =
        preferring(
            candidates,
            resident -> fields.stream().anyMatch(field -> resident.field(field).isPresent()));
    candidates =
        preferring(candidates, resident -> fields.stream().noneMatch(resident.entry()::cuts));
    if (candidates.size() > 1) {
      candidates = preferring(candidates, resident -> monitor.fits(resident.domain()));
    }
    for (String field : fields) {
      List<String> rivals =
          candidates.stream()
              .filter(resident -> resident.field(field).isPresent())
              .map(Resident::name)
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
    Comparator<Resident> bySize =
        Comparator.comparingLong(resident -> resident.domain().regions().count());
    return Collections.min(candidates, fields.isEmpty() ? bySize.reversed() : bySize);
  }

  static List<Resident> preferring(List<Resident> candidates, Predicate<Resident> better) {
    List<Resident> preferred = candidates.stream().filter(better).toList();
    return preferred.isEmpty() ? candidates : preferred;
  }
}
