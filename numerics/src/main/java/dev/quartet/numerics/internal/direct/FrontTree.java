package dev.quartet.numerics.internal.direct;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.ordering.NestedDissection;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;

/**
 * The assembly tree of the multifrontal method: the symbolic analysis of a sparsity pattern,
 * computed once and reused.
 */
final class FrontTree {
  /** A front must fit in one Java array, and a local index in 16 bits. */
  private static final int LARGEST_FRONT = 46_000;

  /** Subtrees with less work than this are not worth a task of their own. */
  private static final double FLOPS_PER_TASK = 2e7;

  /** One dense block: the unknowns that it eliminates, and those that it updates. */
  static final class Node {
    final int index;
    final int[] pivots;
    final List<Node> children = new ArrayList<>();
    int[] border = {};

    /** Where each border unknown lies among the parent's pivots and border. */
    int[] placeInParent = {};

    /**
     * The matrix entries that are assembled here, and for each its local row and column packed in
     * one int.
     */
    int[] entries = {};

    int[] places = {};
    double subtreeFlops;

    Node(int index, int[] pivots) {
      this.index = index;
      this.pivots = pivots;
    }
  }

  /** Nodes for one thread, parents first, and the tasks for the subtrees below them. */
  private record Task(IntList nodes, List<Task> below) {}

  final Node[] nodes;
  private final List<Task> schedule;
  private final List<Node> roots = new ArrayList<>();
  private final Workers workers;
  private long factorEntries;

  /** Unknowns with the same site, such as those of one mesh node, are kept together. */
  FrontTree(Sparsity pattern, int[] sites, Workers workers) {
    this.workers = workers;
    int[] vertexOf = compact(sites);
    int vertexCount = Arrays.stream(vertexOf).max().orElse(-1) + 1;
    Sparsity unknownsAt =
        Sparsity.transposeOf(sites.length, vertexCount, (i, out) -> out.accept(vertexOf[i]));
    int[] weights = new int[vertexCount];
    Arrays.setAll(weights, v -> unknownsAt.end(v) - unknownsAt.start(v));
    Sparsity graph = vertexGraph(pattern, vertexOf, unknownsAt);
    Supernodes supernodes =
        new Supernodes(graph, weights, NestedDissection.order(graph, weights, workers));
    nodes = new Node[supernodes.parents.length];
    int[] nodeOf = new int[sites.length];
    int[] rank = new int[sites.length];
    int[] ranked = new int[sites.length];
    int next = 0;
    for (int i = 0; i < nodes.length; i++) {
      IntList pivots = new IntList();
      supernodes.members.forEachColumn(
          i, at -> unknownsAt.forEachColumn(supernodes.order[at], pivots::add));
      nodes[i] = new Node(i, pivots.toArray());
      for (int unknown : nodes[i].pivots) {
        nodeOf[unknown] = i;
        ranked[next] = unknown;
        rank[unknown] = next++;
      }
    }
    for (Node node : nodes) {
      int parent = supernodes.parents[node.index];
      (parent < 0 ? roots : nodes[parent].children).add(node);
    }
    distributeEntries(pattern, nodeOf);
    int[] seenBy = new int[sites.length];
    for (Node node : nodes) {
      findBorder(node, pattern, nodeOf, rank, ranked, seenBy);
    }
    schedule = roots.stream().map(FrontTree::taskFrom).toList();
    WorkspacePool<int[]> numberings = new WorkspacePool<>(() -> new int[sites.length]);
    workers.forRanges(
        nodes.length,
        256,
        (from, to) ->
            numberings.lend(
                local -> {
                  for (int i = from; i < to; i++) {
                    localise(nodes[i], pattern, local);
                  }
                }));
  }

  double flops() {
    return roots.stream().mapToDouble(root -> root.subtreeFlops).sum();
  }

  long factorEntries() {
    return factorEntries;
  }

  /** Visits each node after its children, and separate subtrees in parallel. */
  <W> void upwards(WorkspacePool<W> workspaces, ObjIntConsumer<W> visitor) {
    visit(schedule, true, workspaces, visitor);
  }

  /** Visits each node before its children, and separate subtrees in parallel. */
  <W> void downwards(WorkspacePool<W> workspaces, ObjIntConsumer<W> visitor) {
    visit(schedule, false, workspaces, visitor);
  }

  private <W> void visit(
      List<Task> siblings,
      boolean upwards,
      WorkspacePool<W> workspaces,
      ObjIntConsumer<W> visitor) {
    workers.forEach(
        siblings.size(),
        i -> {
          Task task = siblings.get(i);
          if (upwards) {
            visit(task.below, true, workspaces, visitor);
          }
          workspaces.lend(
              workspace -> {
                for (int k = 0, last = task.nodes.size() - 1; k <= last; k++) {
                  visitor.accept(workspace, task.nodes.get(upwards ? last - k : k));
                }
              });
          if (!upwards) {
            visit(task.below, false, workspaces, visitor);
          }
        });
  }

  /**
   * Follows a chain of expensive nodes in a loop. Recursion would go too deep for a banded matrix.
   */
  private static Task taskFrom(Node top) {
    List<Node> chain = new ArrayList<>();
    List<Node> forks = new ArrayList<>(List.of(top));
    while (forks.size() == 1) {
      Node node = forks.remove(0);
      chain.add(node);
      int lightFrom = chain.size();
      for (Node child : node.children) {
        (child.subtreeFlops > FLOPS_PER_TASK ? forks : chain).add(child);
      }
      addDescendants(chain, lightFrom);
    }
    IntList indices = new IntList();
    chain.forEach(node -> indices.add(node.index));
    return new Task(indices, forks.stream().map(FrontTree::taskFrom).toList());
  }

  /** Replaces the nodes from an index on by their subtrees, depth first. */
  private static void addDescendants(List<Node> list, int from) {
    List<Node> tail = list.subList(from, list.size());
    Deque<Node> pending = new ArrayDeque<>(tail);
    tail.clear();
    while (!pending.isEmpty()) {
      Node node = pending.removeLast();
      list.add(node);
      pending.addAll(node.children);
    }
  }

  /** Numbers the sites from 0 without gaps; a negative site is shared with no other unknown. */
  private static int[] compact(int[] sites) {
    int[] numbers = new int[Arrays.stream(sites).max().orElse(0) + 2];
    int[] vertexOf = new int[sites.length];
    int count = 0;
    for (int i = 0; i < sites.length; i++) {
      int slot = Math.max(sites[i], -1) + 1;
      if (slot == 0 || numbers[slot] == 0) {
        numbers[slot] = ++count;
      }
      vertexOf[i] = numbers[slot] - 1;
    }
    return vertexOf;
  }

  private Sparsity vertexGraph(Sparsity pattern, int[] vertexOf, Sparsity unknownsAt) {
    int size = unknownsAt.rowCount();
    Sparsity forward =
        Sparsity.of(
            size,
            size,
            (vertex, out) -> {
              for (int i = unknownsAt.start(vertex); i < unknownsAt.end(vertex); i++) {
                int row = unknownsAt.column(i);
                for (int at = pattern.start(row); at < pattern.end(row); at++) {
                  out.accept(vertexOf[pattern.column(at)]);
                }
              }
            },
            workers);
    Sparsity backward = forward.transpose();
    return Sparsity.of(
        size,
        size,
        (vertex, out) -> {
          forward.forEachColumn(vertex, out);
          backward.forEachColumn(vertex, out);
        },
        workers);
  }

  /**
   * Gives each entry to the earlier of its row's and column's nodes. Until later, {@code places}
   * contains only the row.
   */
  private void distributeEntries(Sparsity pattern, int[] nodeOf) {
    int[] counts = new int[nodes.length];
    for (int row = 0; row < nodeOf.length; row++) {
      for (int at = pattern.start(row); at < pattern.end(row); at++) {
        counts[Math.min(nodeOf[row], nodeOf[pattern.column(at)])]++;
      }
    }
    for (Node node : nodes) {
      node.entries = new int[counts[node.index]];
      node.places = new int[counts[node.index]];
    }
    Arrays.fill(counts, 0);
    for (int row = 0; row < nodeOf.length; row++) {
      for (int at = pattern.start(row); at < pattern.end(row); at++) {
        Node node = nodes[Math.min(nodeOf[row], nodeOf[pattern.column(at)])];
        node.entries[counts[node.index]] = at;
        node.places[counts[node.index]++] = row;
      }
    }
  }

  private void findBorder(
      Node node, Sparsity pattern, int[] nodeOf, int[] rank, int[] ranked, int[] seenBy) {
    IntList ranks = new IntList();
    IntConsumer offer =
        unknown -> {
          if (seenBy[unknown] != node.index + 1 && nodeOf[unknown] != node.index) {
            seenBy[unknown] = node.index + 1;
            ranks.add(rank[unknown]);
          }
        };
    for (int i = 0; i < node.entries.length; i++) {
      offer.accept(node.places[i]);
      offer.accept(pattern.column(node.entries[i]));
    }
    for (Node child : node.children) {
      for (int unknown : child.border) {
        offer.accept(unknown);
      }
      node.subtreeFlops += child.subtreeFlops;
    }
    ranks.sortFrom(0);
    node.border = new int[ranks.size()];
    Arrays.setAll(node.border, i -> ranked[ranks.get(i)]);
    long border = node.border.length;
    long size = node.pivots.length + border;
    if (size > LARGEST_FRONT) {
      throw new OutOfMemoryError("the direct solver would need a dense block of order " + size);
    }
    node.subtreeFlops += 2.0 / 3 * (size * size * size - border * border * border);
    factorEntries += size * size - border * border;
  }

  private static void localise(Node node, Sparsity pattern, int[] local) {
    for (int i = 0; i < node.pivots.length; i++) {
      local[node.pivots[i]] = i;
    }
    for (int i = 0; i < node.border.length; i++) {
      local[node.border[i]] = node.pivots.length + i;
    }
    for (int i = 0; i < node.entries.length; i++) {
      node.places[i] = local[node.places[i]] << 16 | local[pattern.column(node.entries[i])];
    }
    for (Node child : node.children) {
      child.placeInParent = new int[child.border.length];
      Arrays.setAll(child.placeInParent, i -> local[child.border[i]]);
    }
  }
}
