package dev.quartet.formats.internal.meshfile;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.abaqus.InpReader;
import dev.quartet.formats.internal.exodus.ExodusReader;
import dev.quartet.formats.internal.exodus.ExodusRecording;
import dev.quartet.formats.internal.exodus.ExodusWriter;
import dev.quartet.formats.internal.gmsh.GmshReader;
import dev.quartet.formats.internal.gmsh.GmshWriter;
import dev.quartet.formats.internal.medit.MeditReader;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.netcdf.NetCdf;
import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.formats.internal.text.WholeFile;
import dev.quartet.formats.internal.unv.UnvReader;
import dev.quartet.formats.internal.vtk.VtuReader;
import dev.quartet.formats.internal.vtk.VtuWriter;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Reads and writes mesh files. The format is chosen by content when reading, and by extension when
 * writing.
 */
public final class MeshFiles {
  private static final Set<String> EXODUS = Set.of("exo", "e", "g", "gen", "ex2", "exii");

  private MeshFiles() {}

  /** A file that cannot be opened is an error at {@code namedAt}. Included files lie beside it. */
  public static RawMesh read(Path file, Place namedAt) {
    return read(file, namedAt, file::resolveSibling);
  }

  /**
   * {@code included} finds each file that the mesh includes, by its path from the folder of the top
   * mesh file or by its absolute path. No other file is opened.
   */
  public static RawMesh read(Path file, Place namedAt, Function<String, Path> included) {
    try {
      return switch (MeshFormat.of(file)) {
        case EXODUS -> readExodus(file);
        case GMSH -> GmshReader.read(file);
        case ABAQUS -> InpReader.read(file, included);
        case UNIVERSAL -> UnvReader.read(file);
        case VTU -> VtuReader.read(file);
        case MEDIT -> MeditReader.read(file);
      };
    } catch (IOException problem) {
      throw FileFaults.unreadable(file, problem, namedAt);
    }
  }

  private static RawMesh readExodus(Path file) throws IOException {
    try (NetCdf opened =
        NetCdf.open(file).orElseThrow(() -> NetCdf.damaged(file, "it is not netCDF"))) {
      return ExodusReader.read(file, opened);
    }
  }

  public static ExodusRecording recording(Path file, Place namedAt) {
    try {
      return new ExodusRecording(
          file,
          NetCdf.open(file)
              .orElseThrow(
                  () ->
                      namedAt.error(
                          file
                              + " is not an Exodus II file; name one such as a run's"
                              + " results.exo")));
    } catch (IOException problem) {
      throw FileFaults.unreadable(file, problem, namedAt);
    }
  }

  /**
   * Converts a mesh file, and returns notes on what was lost. The target is replaced only once the
   * new file is complete.
   */
  public static List<String> convert(Path source, Path target) {
    String extension =
        String.valueOf(target.getFileName()).replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT);
    if (!EXODUS.contains(extension) && !extension.equals("msh") && !extension.equals("vtu")) {
      throw Place.of(target.toString(), 0)
          .error("the extension names no format; use .exo, .msh or .vtu");
    }
    RawMesh raw = read(source, Place.of(source.toString(), 0));
    Set<String> blocks =
        raw.blocks().stream()
            .filter(
                block ->
                    block.standing() == RawMesh.Role.BLOCK
                        && block.count() > 0
                        && block.type().isPresent())
            .flatMap(block -> block.groups().stream())
            .map(Label::name)
            .collect(Collectors.toSet());
    Mesh mesh =
        raw.toMesh(
            new CaseFiles.Needs(extension.equals("msh") ? Set.of() : blocks, true, false, false));
    try {
      if (Files.exists(target) && Files.isSameFile(source, target)) {
        throw Place.of(target.toString(), 0)
            .error(
                "is the file being read, whose results and factors would be lost; choose another"
                    + " name");
      }
    } catch (IOException problem) {
      throw FileFaults.unwritable(target, problem);
    }
    WholeFile.write(
        target,
        out -> {
          switch (extension) {
            case "msh" -> GmshWriter.write(mesh, out);
            case "vtu" -> new VtuWriter(mesh).write(List.of(), out);
            default -> new ExodusWriter(mesh).writeMesh(out);
          }
        });
    List<String> losses = losses(raw, mesh);
    if (extension.equals("vtu") && mesh.elements().types().contains(ElementType.PYRAMID14)) {
      losses.add("VTK has no pyramid14, so those are written without the centre of their base");
    }
    return losses;
  }

  private static List<String> losses(RawMesh raw, Mesh mesh) {
    List<String> losses = new ArrayList<>();
    raw.warnings().forEach(warning -> losses.add(warning.place() + ": " + warning.message()));
    raw.blocks().stream()
        .filter(
            block ->
                block.count() > 0
                    && (block.type().isEmpty()
                        ? block.standing() != RawMesh.Role.INCIDENTAL
                        : block.dimension() == 0 && block.standing() == RawMesh.Role.BLOCK))
        .forEach(
            block ->
                losses.add(
                    "the "
                        + block.count()
                        + " "
                        + block.typeName()
                        + " elements of "
                        + block.groups().get(0)
                        + " are left out"));
    if (mesh.nodeCount() < raw.nodeCount()) {
      losses.add(
          (raw.nodeCount() - mesh.nodeCount())
              + " nodes are in no element that was written, and are left out of their sets too");
    }
    if (!raw.nodeSets().isEmpty()) {
      losses.add(
          "node sets are written as the faces that they span, and renumbered where a side set has"
              + " their number");
    }
    return losses;
  }
}
