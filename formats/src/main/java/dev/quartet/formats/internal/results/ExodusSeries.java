package dev.quartet.formats.internal.results;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.exodus.ExodusWriter;
import dev.quartet.formats.internal.netcdf.NetCdfWriter;
import dev.quartet.model.internal.run.OutputPosition;
import dev.quartet.model.internal.subsystem.NodalField;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An Exodus file that grows by a record for each time. */
final class ExodusSeries implements AutoCloseable {
  private final ResultsFolder folder;
  private final String name;
  private final Mesh mesh;
  private final String title;
  private final Consumer<String> warnings;
  private @Nullable GrowingFile file;
  private @Nullable ExodusWriter writer;
  private int records;
  private int variables;

  /** Continues from a saved output position, if the file is still that long. */
  ExodusSeries(
      ResultsFolder folder,
      String name,
      Mesh mesh,
      String title,
      OutputPosition.Series from,
      Consumer<String> warnings) {
    this.folder = folder;
    this.name = name;
    this.mesh = mesh;
    this.title = title;
    this.warnings = warnings;
    if (from.exodusRecords() == 0) {
      folder.remove(name::equals);
    } else if (folder.path().resolve(name).toFile().length() < from.exodusBytes()) {
      startAgain("has lost results from before the checkpoint");
    } else {
      records = from.exodusRecords();
      variables = from.exodusVariables();
      file = folder.reopen(name);
      publish(file);
      file.truncate(from.exodusBytes());
    }
  }

  OutputPosition.Series outputPosition(int frames, double lastTime) {
    return new OutputPosition.Series(
        frames, lastTime, records, file == null ? 0 : file.size(), variables);
  }

  void add(
      double time,
      List<NodalField> fields,
      Map<String, BitSet> regions,
      Map<String, Double> monitors) {
    int layout =
        fields.stream()
            .map(field -> field.name() + ":" + field.components())
            .collect(Collectors.joining(","))
            .hashCode();
    if (file != null && layout != variables) {
      startAgain("holds other variables than the run now has");
    }
    ExodusWriter exodus =
        writer != null
            ? writer
            : new ExodusWriter(mesh, title, fields, regions, List.copyOf(monitors.keySet()));
    writer = exodus;
    variables = layout;
    if (file == null) {
      file = folder.grow(name, exodus::writeMesh);
    }
    file.append(out -> exodus.writeStep(time, fields, monitors.values(), out));
    records++;
    publish(file);
  }

  /**
   * Updates the record count. Readers see a record only after this, so a crash never exposes a
   * half-written one.
   */
  private void publish(GrowingFile open) {
    open.overwrite(
        NetCdfWriter.RECORD_COUNT_AT, ByteBuffer.allocate(Integer.BYTES).putInt(0, records));
  }

  private void startAgain(String reason) {
    warnings.accept(
        name
            + " "
            + reason
            + ", so a new one begins here; what there is of it is kept as a .bak file");
    close();
    folder.disown(name);
    file = null;
    records = 0;
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }
}
