package dev.quartet.formats.internal.mesh;

import dev.quartet.formats.internal.gmsh.GmshReader;
import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.nio.file.Path;

/** Opens a mesh file by what it holds, whatever it is called. */
public final class MeshFiles {
  private MeshFiles() {}

  /** A file that cannot be opened is a fault at {@code namedAt}. */
  public static RawMesh read(Path file, Place namedAt) {
    try {
      return GmshReader.read(file);
    } catch (IOException problem) {
      throw FileFaults.unreadable(file, problem, namedAt);
    }
  }
}
