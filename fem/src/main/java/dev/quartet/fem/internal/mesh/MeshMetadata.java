package dev.quartet.fem.internal.mesh;

import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** What a mesh file says of nodes and elements beyond the geometry. Immutable. */
public final class MeshMetadata {
  public static final MeshMetadata NONE = new MeshMetadata(new int[0], new int[0], new double[0]);

  /** A number that each element has, for use in forms. */
  public enum Attribute implements Symbol {
    SECTION
  }

  private final int[] nodeNumbers;
  private final int[] elementNumbers;
  private final double[] sections;
  private final int highestNode;
  private final Map<Label, DistributionFactors> factors;

  /** The arrays are not copied. Each is empty if the file has no such data. */
  public MeshMetadata(int[] nodeNumbers, int[] elementNumbers, double[] sections) {
    this(nodeNumbers, elementNumbers, sections, Map.of());
  }

  private MeshMetadata(
      int[] nodeNumbers,
      int[] elementNumbers,
      double[] sections,
      Map<Label, DistributionFactors> factors) {
    this.factors = factors;
    this.nodeNumbers = nodeNumbers;
    this.elementNumbers = elementNumbers;
    this.sections = sections;
    highestNode = Arrays.stream(nodeNumbers).max().orElse(0);
  }

  /** The number that the user knows a node by. Nodes added later count on from the highest. */
  public int nodeNumber(int node) {
    return node < nodeNumbers.length
        ? nodeNumbers[node]
        : highestNode + 1 + node - nodeNumbers.length;
  }

  public int elementNumber(int element) {
    return element < elementNumbers.length ? elementNumbers[element] : element + 1;
  }

  /** The thickness of a shell or the area of a bar; 0 if the file gives none. */
  public double section(int element) {
    return element < sections.length ? sections[element] : 0;
  }

  /** The distribution factors of a boundary, unless they are all 1. */
  public Optional<DistributionFactors> factors(Label boundary) {
    return Optional.ofNullable(factors.get(boundary));
  }

  public MeshMetadata withFactors(Map<Label, DistributionFactors> ofBoundaries) {
    return new MeshMetadata(nodeNumbers, elementNumbers, sections, ofBoundaries);
  }

  /** For a mesh of some of the nodes and elements. */
  public MeshMetadata select(int[] nodes, int[] elements) {
    return this == NONE
        ? NONE
        : new MeshMetadata(
            Arrays.stream(nodes).map(this::nodeNumber).toArray(),
            Arrays.stream(elements).map(this::elementNumber).toArray(),
            sections.length == 0
                ? sections
                : Arrays.stream(elements).mapToDouble(this::section).toArray(),
            factors);
  }
}
