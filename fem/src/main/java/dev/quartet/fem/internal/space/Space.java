package dev.quartet.fem.internal.space;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Continuous functions on a domain, given by their values at its nodes or at its corners. */
public final class Space {
  private final Domain domain;
  private final boolean cornersOnly;
  private final int[] indexOfNode;
  private final int[] nodes;

  private Space(Domain domain, boolean cornersOnly) {
    this.domain = domain;
    this.cornersOnly = cornersOnly;
    Mesh mesh = domain.mesh();
    BitSet used = new BitSet();
    domain
        .elements()
        .forEach(
            element -> {
              for (int local = 0; local < size(mesh.type(element)); local++) {
                used.set(mesh.elements().node(element, local));
              }
            });
    nodes = used.stream().toArray();
    indexOfNode = new int[mesh.nodeCount()];
    Arrays.fill(indexOfNode, -1);
    for (int index = 0; index < nodes.length; index++) {
      indexOfNode[nodes[index]] = index;
    }
  }

  /** With the elements' own functions. */
  public static Space isoparametric(Domain domain) {
    return new Space(domain, false);
  }

  /** Linear between the corners, as pressure is beside a quadratic velocity. */
  public static Space linear(Domain domain) {
    return new Space(domain, true);
  }

  public Domain domain() {
    return domain;
  }

  public Mesh mesh() {
    return domain.mesh();
  }

  public int size() {
    return nodes.length;
  }

  /** The number of functions on one element. */
  public int size(ElementType type) {
    return cornersOnly ? type.shape().cornerCount() : type.nodeCount();
  }

  public Basis basis(ElementType type) {
    return (cornersOnly ? type.linear() : type).basis();
  }

  /** The number of one of an element's functions. */
  public int index(int element, int local) {
    return indexOfNode[domain.mesh().elements().node(element, local)];
  }

  /** The number of the function at a node, or -1. */
  public int indexAt(int node) {
    return indexOfNode[node];
  }

  public int node(int index) {
    return nodes[index];
  }

  /** For each function, the number from 0 of the connected piece of the domain that it is on. */
  public int[] pieces() {
    int[] roots = IntStream.range(0, size()).toArray();
    domain
        .elements()
        .forEach(
            element -> {
              for (int local = 1; local < size(mesh().type(element)); local++) {
                int first = root(roots, index(element, 0));
                int other = root(roots, index(element, local));
                roots[Math.max(first, other)] = Math.min(first, other);
              }
            });
    int[] pieces = new int[size()];
    for (int index = 0, count = 0; index < pieces.length; index++) {
      pieces[index] = roots[index] == index ? count++ : pieces[roots[index]];
    }
    return pieces;
  }

  /** The matrix that gives a function's values at the mesh's nodes: 0 outside the domain. */
  public SparseMatrix toNodes() {
    Triplets weights = new Triplets();
    BitSet done = new BitSet();
    for (int index = 0; index < nodes.length; index++) {
      weights.add(nodes[index], index, 1);
      done.set(nodes[index]);
    }
    if (cornersOnly) {
      domain
          .elements()
          .forEach(
              element -> {
                ElementType type = mesh().type(element);
                for (int local = size(type); local < type.nodeCount(); local++) {
                  int node = mesh().elements().node(element, local);
                  if (!done.get(node)) {
                    done.set(node);
                    int[] corners = type.cornersOf(local);
                    for (int corner : corners) {
                      weights.add(node, index(element, corner), 1.0 / corners.length);
                    }
                  }
                }
              });
    }
    return weights.toMatrix(mesh().nodeCount(), size());
  }

  private static int root(int[] roots, int index) {
    int at = index;
    while (roots[at] != at) {
      roots[at] = roots[roots[at]];
      at = roots[at];
    }
    return at;
  }
}
