package dev.quartet.report.internal;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.exodus.ExodusReader;
import dev.quartet.formats.internal.exodus.ExodusWriter;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.netcdf.NetCdf;
import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Reads the mesh and fields of an Exodus file that a run has written. Such a file needs no clean-up
 * of nodes or blocks.
 */
final class FieldFile implements AutoCloseable {
  private final Path path;
  private final NetCdf file;
  private final Supplier<Mesh> mesh;

  FieldFile(Path path, Optional<Mesh> known) {
    this.path = path;
    try {
      file =
          NetCdf.open(path).orElseThrow(() -> NetCdf.damaged(path, "it is not an Exodus II file"));
    } catch (IOException problem) {
      throw FileFaults.unreadable(path, problem, Place.of(path.toString(), 0));
    }
    mesh = () -> known.orElseGet(this::readMesh);
  }

  /** The mesh, which may be read again at each call. */
  Mesh mesh() {
    return mesh.get();
  }

  double[] times() {
    return file.reals("time_whole");
  }

  List<String> variables() {
    return file.has("name_nod_var") ? file.names("name_nod_var") : List.of();
  }

  /** The regions in which a variable is not defined. */
  BitSet outside(int variable) {
    return file.text("vals_nod_var" + (variable + 1), ExodusWriter.OUTSIDE)
        .filter(digits -> digits.matches("\\p{XDigit}+") && digits.length() % 2 == 0)
        .map(digits -> BitSet.valueOf(HexFormat.of().parseHex(digits)))
        .orElseGet(BitSet::new);
  }

  double[] values(int variable, int step) {
    double[] values = file.slice("vals_nod_var" + (variable + 1), step);
    if (!Arrays.equals(file.shape("coordx"), new int[] {values.length})) {
      throw NetCdf.damaged(path, "its results do not match its nodes");
    }
    return values;
  }

  private Mesh readMesh() {
    RawMesh raw = ExodusReader.read(path, file);
    Elements.Builder elements = new Elements.Builder();
    List<Label> regions = new ArrayList<>();
    IntList regionOf = new IntList();
    for (RawMesh.Block block : raw.blocks()) {
      ElementType type =
          block
              .type()
              .orElseThrow(
                  () -> NetCdf.damaged(path, "it has elements of type " + block.typeName()));
      Label region = Label.named(block.groups().get(0).name());
      if (!regions.contains(region)) {
        regions.add(region);
      }
      for (int i = 0, number = regions.indexOf(region); i < block.count(); i++) {
        elements.add(type, block.element(i));
        regionOf.add(number);
      }
    }
    int dimension = raw.dimension();
    double[] coordinates = new double[raw.nodeCount() * dimension];
    Arrays.setAll(coordinates, i -> raw.coordinates().get(i / dimension * 3 + i % dimension));
    return new Mesh(
        dimension,
        Doubles.adopt(coordinates),
        elements.build(),
        regionOf.toArray(),
        regions,
        List.of());
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
