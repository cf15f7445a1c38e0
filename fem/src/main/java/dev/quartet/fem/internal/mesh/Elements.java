package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The types and nodes of a mesh's elements, in flat arrays. Immutable. */
public final class Elements {
  private static final ElementType[] TYPES = ElementType.values();

  private final byte[] types;
  private final int[] starts;
  private final int[] nodes;
  private volatile @Nullable List<ElementType> occurring;

  private Elements(byte[] types, int[] starts, int[] nodes) {
    this.types = types;
    this.starts = starts;
    this.nodes = nodes;
  }

  /**
   * Elements of one type. The nodes are not copied, so the caller must not modify them afterwards.
   */
  static Elements uniform(ElementType type, int[] nodes) {
    byte[] types = new byte[nodes.length / type.nodeCount()];
    Arrays.fill(types, (byte) ordinalOf(type));
    int[] starts = new int[types.length + 1];
    Arrays.setAll(starts, element -> element * type.nodeCount());
    return new Elements(types, starts, nodes);
  }

  public int count() {
    return types.length;
  }

  public ElementType type(int element) {
    return TYPES[types[element]];
  }

  public int node(int element, int local) {
    return nodes[starts[element] + local];
  }

  public int[] nodes(int element) {
    return Arrays.copyOfRange(nodes, starts[element], starts[element + 1]);
  }

  Sparsity atEachNode(int nodeCount) {
    return Sparsity.transposeOf(starts, nodes, nodeCount);
  }

  /**
   * Copies an element's nodes to every {@code step}th entry of the target, from {@code first} on.
   */
  public void copyNodes(int element, int[] target, int first, int step) {
    for (int at = starts[element], end = starts[element + 1], to = first;
        at < end;
        at++, to += step) {
      target[to] = nodes[at];
    }
  }

  public void forEachNode(int element, IntConsumer action) {
    for (int at = starts[element]; at < starts[element + 1]; at++) {
      action.accept(nodes[at]);
    }
  }

  /** The types that occur. */
  public List<ElementType> types() {
    List<ElementType> known = occurring;
    if (known == null) {
      known = findTypes();
      occurring = known;
    }
    return known;
  }

  private List<ElementType> findTypes() {
    boolean[] occurs = new boolean[TYPES.length];
    for (byte type : types) {
      occurs[type] = true;
    }
    return IntStream.range(0, TYPES.length).filter(i -> occurs[i]).mapToObj(i -> TYPES[i]).toList();
  }

  @SuppressWarnings(
      "EnumOrdinal") // The ordinal is never stored in a file, so it may change between releases.
  private static int ordinalOf(ElementType type) {
    return type.ordinal();
  }

  /** Collects elements one by one. */
  public static final class Builder {
    private final ByteArrayOutputStream types = new ByteArrayOutputStream();
    private final IntList starts = new IntList();
    private final IntList nodes = new IntList();

    public Builder() {
      starts.add(0);
    }

    public void add(ElementType type, int... elementNodes) {
      types.write(ordinalOf(type));
      nodes.addAll(elementNodes);
      starts.add(nodes.size());
    }

    public Elements build() {
      return new Elements(types.toByteArray(), starts.toArray(), nodes.toArray());
    }
  }
}
