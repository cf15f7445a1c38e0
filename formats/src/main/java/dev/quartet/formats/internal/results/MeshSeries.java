package dev.quartet.formats.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.exodus.ExodusWriter;
import dev.quartet.formats.internal.netcdf.NetCdfWriter;
import dev.quartet.formats.internal.vtk.VtuWriter;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields on one mesh, time after time. */
final class MeshSeries implements AutoCloseable {
  private static final String PVD_HEADER =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
  private static final String PVD_FOOTER = "</Collection>\n</VTKFile>\n";

  private final ResultsFolder folder;
  private final String stem;
  private final List<Blueprint> residents;
  private final String title;
  private @Nullable Outputs files;
  private int count;
  private double lastTime = Double.NEGATIVE_INFINITY;

  private record Outputs(
      VtuWriter vtu, GrowingFile collection, ExodusWriter exodus, GrowingFile records) {}

  MeshSeries(ResultsFolder folder, String stem, String title, List<Blueprint> residents) {
    this.title = title;
    this.folder = folder;
    this.stem = stem;
    this.residents = residents;
  }

  void add(double time, Map<String, List<NodalField>> bySubsystem, Map<String, Double> monitors) {
    List<NodalField> fields = merged(bySubsystem);
    Outputs open = files != null ? files : open(fields, List.copyOf(monitors.keySet()));
    files = open;
    // A steady stage takes no time, but viewers show only one result for each time.
    lastTime = time > lastTime ? time : lastTime + 1e-6 * (lastTime == 0 ? 1e-6 : lastTime);
    String name = String.format(Locale.ROOT, "%s.%06d.vtu", stem, count);
    folder.write(name, out -> open.vtu.write(fields, out));
    open.collection.append(
        "<DataSet timestep=\"" + lastTime + "\" file=\"" + name + "\"/>\n", PVD_FOOTER);
    open.records.append(out -> open.exodus.writeStep(lastTime, fields, monitors.values(), out));
    // Only now does a reader learn of the step, so a crash leaves none half written.
    open.records.overwrite(
        NetCdfWriter.RECORD_COUNT_AT, ByteBuffer.allocate(Integer.BYTES).putInt(0, ++count));
  }

  private Outputs open(List<NodalField> fields, List<String> monitors) {
    Mesh mesh = residents.get(0).domain().mesh();
    ExodusWriter exodus = new ExodusWriter(mesh, title, fields, monitors);
    return new Outputs(
        new VtuWriter(mesh),
        folder.grow(stem + ".pvd", out -> out.write((PVD_HEADER + PVD_FOOTER).getBytes(UTF_8))),
        exodus,
        folder.grow(stem + ".exo", exodus::writeMesh));
  }

  /**
   * Namesakes in different regions become one field; where they overlap, later ones are renamed.
   */
  private List<NodalField> merged(Map<String, List<NodalField>> bySubsystem) {
    Map<String, NodalField> fields = new LinkedHashMap<>();
    Map<String, BitSet> covered = new HashMap<>();
    for (Blueprint resident : residents) {
      Domain domain = resident.domain();
      for (NodalField field : bySubsystem.getOrDefault(resident.name(), List.of())) {
        BitSet regions = covered.computeIfAbsent(field.name(), key -> new BitSet());
        if (domain.regions().anyMatch(regions::get)) {
          String name = field.name() + "_" + resident.name();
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
    if (files != null) {
      files.collection.close();
      files.records.close();
    }
  }
}
