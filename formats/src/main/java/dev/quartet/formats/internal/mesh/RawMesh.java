package dev.quartet.formats.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.MeshMetadata;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A mesh as a file has it: perhaps flat but with three coordinates, with unused nodes, elements
 * either way round, and boundaries as elements of their own.
 *
 * @param dimension the number of coordinates that the file has
 * @param coordinates three for each node
 * @param sideSets of faces, whose elements are counted through all blocks
 * @param warnings what the file holds that may make the mesh other than the user expects
 */
public record RawMesh(
    Place place,
    String format,
    int dimension,
    Doubles coordinates,
    List<Block> blocks,
    List<Group> sideSets,
    List<Group> nodeSets,
    MeshMetadata metadata,
    List<Problem> warnings) {
  /** Why a file has some elements. */
  public enum Role {
    /** They are one of its element blocks. */
    BLOCK,
    /** They are in a physical group, which may be a boundary. */
    NAMED,
    /** They are in sets, which often overlap and may be boundaries. */
    SET,
    /** They are a by-product of meshing, and are in no group. */
    INCIDENTAL
  }

  /**
   * Elements of one type that belong to the same named groups.
   *
   * @param type empty if we cannot solve on it
   * @param nodes element after element, counted from 0 and in our order
   */
  public record Block(
      List<Label> groups,
      String typeName,
      Optional<ElementType> type,
      int dimension,
      int count,
      IntList nodes,
      Role standing) {
    public int[] element(int index) {
      int size = nodes.size() / count;
      int[] element = new int[size];
      Arrays.setAll(element, local -> nodes.get(index * size + local));
      return element;
    }
  }

  /** A set of faces or of nodes, with its distribution factors if it has any. */
  public record Group(Label label, IntList members, Doubles factors) {}

  /** The warning for one file of a mesh that was decomposed for a parallel run. */
  public static Problem pieceWarning(Place place, String evidence, String remedy) {
    return new Problem(
        place,
        "the file is one piece of a decomposed mesh ("
            + evidence
            + "), and the faces where it was cut count as outer faces; "
            + remedy);
  }

  public int nodeCount() {
    return coordinates.size() / 3;
  }

  /** The most dimensions that any element has. */
  int topDimension() {
    return blocks.stream()
        .filter(block -> block.count > 0)
        .mapToInt(Block::dimension)
        .max()
        .orElse(0);
  }

  public Mesh toMesh(CaseFiles.Needs needs) {
    return assemble(needs).mesh();
  }

  public MeshAssembly.Assembled assemble(CaseFiles.Needs needs) {
    try {
      return new MeshAssembly(this, needs).build();
    } catch (BadMesh fault) {
      throw place.error(fault.reason());
    }
  }
}
