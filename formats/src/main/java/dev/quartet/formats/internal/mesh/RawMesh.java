package dev.quartet.formats.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A mesh as a file has it: perhaps flat but with three coordinates, with unused nodes, elements
 * either way round, and boundaries as elements of their own.
 *
 * @param coordinates three for each node
 */
public record RawMesh(Place place, Doubles coordinates, List<Block> blocks) {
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
      IntList nodes) {
    int[] element(int index) {
      int size = nodes.size() / count;
      int[] element = new int[size];
      Arrays.setAll(element, local -> nodes.get(index * size + local));
      return element;
    }
  }

  public int nodeCount() {
    return coordinates.size() / 3;
  }

  public Mesh toMesh() {
    try {
      return new MeshAssembly(this).build();
    } catch (BadMesh fault) {
      throw place.error(fault.reason());
    }
  }
}
