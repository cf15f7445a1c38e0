package dev.quartet.formats.internal.results;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.model.internal.setup.Profile;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the fields along one line at each output time. A cell is empty at points outside its
 * subsystem.
 */
final class ProfileSeries implements AutoCloseable {
  private final Profile.SampledLine line;
  private final Function<List<String>, CsvSeries> opener;
  private final long kept;
  private @Nullable CsvSeries table;

  private record Column(String name, Domain domain, NodalField field, int component) {}

  ProfileSeries(
      ResultsFolder folder,
      String name,
      Profile.SampledLine line,
      long kept,
      Consumer<String> warnings) {
    this.line = line;
    this.kept = kept;
    opener = columns -> new CsvSeries(folder, "profile-" + name + ".csv", columns, kept, warnings);
  }

  long rows() {
    return table == null ? kept : table.rows();
  }

  void add(double time, Map<String, List<NodalField>> bySubsystem) {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (SubsystemDescriptor subsystem : line.subsystems()) {
      for (NodalField field : bySubsystem.getOrDefault(subsystem.name(), List.of())) {
        for (int component = 0; component < field.components(); component++) {
          String plain =
              field.name() + (field.components() == 1 ? "" : "_" + "xyz".charAt(component));
          String name = columns.containsKey(plain) ? plain + "_" + subsystem.name() : plain;
          columns.put(name, new Column(name, subsystem.domain(), field, component));
        }
      }
    }
    if (table == null) {
      table =
          opener.apply(
              Stream.concat(
                      Stream.of("time", "distance", "x", "y", "z")
                          .limit(2L + line.points().get(0).position().size()),
                      columns.keySet().stream())
                  .toList());
    }
    table.add(
        line.points().stream()
            .map(
                point ->
                    Stream.concat(
                        Stream.concat(Stream.of(time, point.distance()), point.position().stream())
                            .map(String::valueOf),
                        columns.values().stream().map(column -> cell(column, point.location()))))
            .toList());
  }

  private static String cell(Column column, Locator.Location location) {
    Cell cell = location.cell();
    double[] weights = cell.type().basis().at(location.reference().toArray(), Basis.VALUE);
    double value = 0;
    for (int local = 0; local < weights.length; local++) {
      if (Math.abs(weights[local]) > 1e-9 && !column.domain.hasNode(cell.node(local))) {
        return "";
      }
      value +=
          weights[local]
              * column
                  .field
                  .values()
                  .get(cell.node(local) * column.field.components() + column.component);
    }
    return String.valueOf(value);
  }

  @Override
  public void close() {
    if (table != null) {
      table.close();
    }
  }
}
