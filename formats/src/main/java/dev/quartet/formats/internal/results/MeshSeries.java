package dev.quartet.formats.internal.results;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.OrderElevation;
import dev.quartet.formats.internal.vtk.VtuWriter;
import dev.quartet.model.internal.run.OutputPosition;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Writes the fields on one mesh at each output time. */
final class MeshSeries implements AutoCloseable {
  private final List<SubsystemDescriptor> subsystems;
  private final Mesh mesh;
  private final VtkSeries vtk;
  private final ExodusSeries exodus;
  private double lastTime;

  MeshSeries(
      ResultsFolder folder,
      String stem,
      String title,
      List<SubsystemDescriptor> subsystems,
      OutputPosition.Series from,
      Consumer<String> warnings) {
    this.subsystems = subsystems;
    mesh = OrderElevation.plain(subsystems.get(0).domain().mesh());
    vtk = new VtkSeries(folder, stem, mesh, from.frames(), warnings);
    exodus = new ExodusSeries(folder, stem + ".exo", mesh, title, from, warnings);
    lastTime = from.lastTime();
  }

  /** The mesh as it is written to the files. */
  Mesh mesh() {
    return mesh;
  }

  OutputPosition.Series outputPosition() {
    return exodus.outputPosition(vtk.frames(), lastTime);
  }

  void add(double time, Map<String, List<NodalField>> bySubsystem, Map<String, Double> monitors) {
    Map<String, BitSet> covered = new HashMap<>();
    List<NodalField> fields = merged(bySubsystem, covered);
    // A steady stage takes no time, but viewers show only one result for each time.
    lastTime = time > lastTime ? time : lastTime + 1e-6 * (lastTime == 0 ? 1e-6 : lastTime);
    vtk.add(lastTime, fields);
    exodus.add(lastTime, fields, covered, monitors);
  }

  /** Writes fields that are no result to files of their own, and returns the names of those. */
  List<String> writeApart(
      ResultsFolder folder,
      String stem,
      String title,
      double time,
      Map<String, List<NodalField>> bySubsystem) {
    Map<String, BitSet> covered = new HashMap<>();
    List<NodalField> fields = merged(bySubsystem, covered);
    folder.write(stem + ".vtu", out -> new VtuWriter(mesh).write(fields, out));
    try (ExodusSeries apart =
        new ExodusSeries(
            folder, stem + ".exo", mesh, title, OutputPosition.Series.EMPTY, warning -> {})) {
      apart.add(time, fields, covered, Map.of());
    }
    return List.of(stem + ".vtu", stem + ".exo");
  }

  /**
   * Merges fields of the same name in different regions. Where they overlap, later ones are
   * renamed. Records the regions of each.
   */
  private List<NodalField> merged(
      Map<String, List<NodalField>> bySubsystem, Map<String, BitSet> covered) {
    Map<String, NodalField> fields = new LinkedHashMap<>();
    for (SubsystemDescriptor subsystem : subsystems) {
      Domain domain = subsystem.domain();
      for (NodalField field : bySubsystem.getOrDefault(subsystem.name(), List.of())) {
        BitSet regions = covered.computeIfAbsent(field.name(), key -> new BitSet());
        if (domain.regions().anyMatch(regions::get)) {
          String name = field.name() + "_" + subsystem.name();
          domain.regions().forEach(covered.computeIfAbsent(name, key -> new BitSet())::set);
          fields.put(name, new NodalField(name, field.components(), field.values()));
        } else {
          domain.regions().forEach(regions::set);
          fields.merge(field.name(), field, (earlier, later) -> overlay(earlier, later, domain));
        }
      }
    }
    return List.copyOf(fields.values());
  }

  private static NodalField overlay(NodalField earlier, NodalField later, Domain domain) {
    double[] values = earlier.values().toArray();
    int width = later.components();
    domain
        .elements()
        .forEach(
            element ->
                domain
                    .mesh()
                    .elements()
                    .forEachNode(
                        element,
                        node -> later.values().copyTo(node * width, values, node * width, width)));
    return new NodalField(later.name(), width, Doubles.adopt(values));
  }

  @Override
  public void close() {
    try (vtk) {
      exodus.close();
    }
  }
}
