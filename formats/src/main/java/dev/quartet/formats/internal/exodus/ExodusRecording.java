package dev.quartet.formats.internal.exodus;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.mesh.MeshAssembly;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.netcdf.NetCdf;
import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Recording;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The results in an Exodus II file. The file stays open, and each step is read when it is needed.
 */
public final class ExodusRecording implements Recording, AutoCloseable {
  private final Path path;
  private final NetCdf file;
  private final RawMesh raw;
  private final MeshAssembly.Assembled assembled;
  private final double[] times;
  private final List<String> nodalVariables;
  private final List<String> elementVariables;

  public ExodusRecording(Path path, NetCdf file) {
    this.path = path;
    this.file = file;
    raw = ExodusReader.read(path, file);
    assembled = raw.assemble(CaseFiles.Needs.WHAT_THERE_IS);
    times = file.has("time_whole") ? file.reals("time_whole") : new double[0];
    if (times.length == 0) {
      throw raw.place()
          .error("the file has a mesh, but no results; name one that a run has written");
    }
    if (Vectors.firstNonFinite(times) >= 0) {
      throw raw.place()
          .error(
              "the time of step "
                  + (Vectors.firstNonFinite(times) + 1)
                  + " is not finite, or was never written; use the results of a run that went"
                  + " well");
    }
    if (IntStream.range(1, times.length).anyMatch(step -> times[step] < times[step - 1])) {
      throw NetCdf.damaged(path, "its times do not ascend");
    }
    nodalVariables = file.has("name_nod_var") ? List.copyOf(file.names("name_nod_var")) : List.of();
    elementVariables =
        file.has("name_elem_var") ? List.copyOf(file.names("name_elem_var")) : List.of();
  }

  @Override
  public Mesh mesh() {
    return assembled.mesh();
  }

  @Override
  public double[] times() {
    return times.clone();
  }

  @Override
  public List<String> nodalVariables() {
    return nodalVariables;
  }

  @Override
  public List<String> elementVariables() {
    return elementVariables;
  }

  @Override
  public double[] values(String variable, int step) {
    int nodal = nodalVariables().indexOf(variable);
    double[] all = nodal >= 0 ? atNodes(nodal, step) : inElements(variable, step);
    IntList kept = nodal >= 0 ? assembled.nodes() : assembled.elements();
    double[] values = IntStream.range(0, kept.size()).mapToDouble(i -> all[kept.get(i)]).toArray();
    BitSet absent = elementsWithout(variable);
    if (IntStream.range(0, values.length)
        .anyMatch(i -> !absent.get(i) && !Double.isFinite(values[i]))) {
      throw raw.place()
          .error(
              variable
                  + " is not finite, or was never written, at t = "
                  + Numbers.brief(times[step])
                  + "; use the results of a run that went well");
    }
    return values;
  }

  @Override
  public BitSet elementsWithout(String variable) {
    BitSet inFile = new BitSet();
    for (int block = 0, first = 0; block < raw.blocks().size(); block++) {
      int count = raw.blocks().get(block).count();
      if (!nodalVariables.contains(variable) && !file.has(inBlock(variable, block))) {
        inFile.set(first, first + count);
      }
      first += count;
    }
    BitSet absent = new BitSet();
    for (int i = 0; !inFile.isEmpty() && i < assembled.elements().size(); i++) {
      absent.set(i, inFile.get(assembled.elements().get(i)));
    }
    return absent;
  }

  public RawMesh raw() {
    return raw;
  }

  /** For each of the file's nodes, also those of no element; zeros if it has no such variable. */
  public double[] atAllNodes(String variable, int step) {
    return nodalVariables().contains(variable)
        ? atNodes(nodalVariables().indexOf(variable), step)
        : new double[raw.nodeCount()];
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException problem) {
      throw FileFaults.unreadable(path, problem, raw.place());
    }
  }

  /** Early files keep all nodal variables in one array. */
  private double[] atNodes(int variable, int step) {
    boolean apart = file.has("vals_nod_var" + (variable + 1));
    double[] values = file.slice(apart ? "vals_nod_var" + (variable + 1) : "vals_nod_var", step);
    if (values.length != (long) raw.nodeCount() * (apart ? 1 : nodalVariables().size())) {
      throw NetCdf.damaged(path, "its results do not match its nodes");
    }
    return apart
        ? values
        : Arrays.copyOfRange(values, variable * raw.nodeCount(), (variable + 1) * raw.nodeCount());
  }

  private String inBlock(String variable, int block) {
    return "vals_elem_var" + (elementVariables.indexOf(variable) + 1) + "eb" + (block + 1);
  }

  private double[] inElements(String variable, int step) {
    List<Doubles> parts = new ArrayList<>();
    for (RawMesh.Block block : raw.blocks()) {
      String name = inBlock(variable, parts.size());
      double[] values =
          file.has(name)
              ? file.slice(name, step)
              : DoubleStream.generate(() -> Double.NaN).limit(block.count()).toArray();
      if (values.length != block.count()) {
        throw NetCdf.damaged(path, "its results do not match its elements");
      }
      parts.add(Doubles.adopt(values));
    }
    return Doubles.join(parts);
  }
}
