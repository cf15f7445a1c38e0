package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.Incidence;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the sparsity pattern of a Jacobian, from which components' equations depend on which in
 * each region. The graph between two spaces is found once, and repeated for their components.
 */
final class Couplings {
  private final AssemblyContext assemblyContext;

  /** For each tested component, and each that it depends on, the regions in which it does. */
  private final Map<Component, Map<Component, BitSet>> trials = new LinkedHashMap<>();

  private final Map<SpacePair, Sparsity> graphs = new HashMap<>();

  private record SpacePair(Space test, Space trial, BitSet regions) {}

  Couplings(AssemblyContext assemblyContext, List<BlockForm> forms) {
    this.assemblyContext = assemblyContext;
    for (BlockForm form : forms) {
      form.forEachCoupling(
          (test, trial) ->
              trials
                  .computeIfAbsent(unknown(test), key -> new LinkedHashMap<>())
                  .computeIfAbsent(unknown(trial), key -> new BitSet())
                  .or(form.elementBlock.regions));
    }
  }

  /** A component has the same entries with a nodal law as without. */
  private static Component unknown(Component component) {
    return component.field().component(component.index());
  }

  /** The entries that the forms reach, together with some others. */
  Sparsity sparsity(Sparsity others, int columnCount) {
    Rows[] blocks =
        trials.entrySet().stream()
            .map(entry -> new Rows(entry.getKey(), entry.getValue()))
            .toArray(Rows[]::new);
    if (others.entryCount() == 0 && blocks.length == 1 && blocks[0].isOneGraph(others.rowCount())) {
      return blocks[0].columns[0].graph.widenedTo(columnCount);
    }
    return Sparsity.ofSorted(
        others.rowCount(),
        columnCount,
        new Sparsity.SortedRows() {
          @Override
          public int length(int row) {
            Rows rows = rowsWith(row, blocks);
            return rows != null && rows.ascending && others.start(row) == others.end(row)
                ? rows.length(row)
                : merged(row, rows, others).length;
          }

          @Override
          public void write(int row, int[] target, int at) {
            Rows rows = rowsWith(row, blocks);
            if (rows != null && rows.ascending && others.start(row) == others.end(row)) {
              rows.write(row, target, at);
            } else {
              int[] columns = merged(row, rows, others);
              System.arraycopy(columns, 0, target, at, columns.length);
            }
          }
        },
        assemblyContext.workers());
  }

  private static @Nullable Rows rowsWith(int row, Rows[] blocks) {
    for (Rows rows : blocks) {
      if (rows.has(row)) {
        return rows;
      }
    }
    return null;
  }

  private static int[] merged(int row, @Nullable Rows rows, Sparsity others) {
    IntList all = new IntList();
    if (rows != null) {
      int[] own = new int[rows.length(row)];
      rows.write(row, own, 0);
      all.addAll(own);
    }
    others.forEachColumn(row, all::add);
    return all.distinct();
  }

  /**
   * For each function of the test space, those of the trial space that share an element with it.
   */
  private Sparsity graph(SpacePair pair) {
    Mesh mesh = assemblyContext.mesh();
    Workers workers = assemblyContext.workers();
    Sparsity elementsAt = mesh.topology().elementsAt();
    Incidence supports =
        new Incidence(
            pair.test.size(),
            (index, out) -> {
              int node = pair.test.node(index);
              for (int at = elementsAt.start(node); at < elementsAt.end(node); at++) {
                if (pair.test.isIn(index, elementsAt.column(at))) {
                  out.accept(elementsAt.column(at));
                }
              }
            },
            workers);
    Incidence functions =
        new Incidence(
            mesh.elementCount(),
            (element, out) -> {
              if (pair.regions.get(mesh.region(element))) {
                pair.trial.forEachIndex(element, out);
              }
            },
            workers);
    return supports.times(functions, pair.trial.size(), workers);
  }

  /** The columns of those components of a field that share one graph. */
  private static final class Columns {
    final Sparsity graph;
    final int step;

    /** The column of each component's first value, in ascending order. */
    final int[] firsts;

    Columns(Sparsity graph, int step, int[] firsts) {
      this.graph = graph;
      this.step = step;
      this.firsts = firsts;
    }

    /** Returns the position after the last column. */
    int write(int index, int[] target, int from) {
      int start = graph.start(index);
      int count = graph.end(index) - start;
      for (int c = 0; c < firsts.length; c++) {
        for (int i = 0; i < count; i++) {
          target[from + c + i * firsts.length] = firsts[c] + step * graph.column(start + i);
        }
      }
      return from + count * firsts.length;
    }
  }

  /** The rows of one tested component. */
  private final class Rows {
    private final int first;
    private final int step;
    private final int end;
    final Columns[] columns;

    /** Whether the columns are written in order, which they are if each field has one graph. */
    final boolean ascending;

    Rows(Component test, Map<Component, BitSet> regionsOf) {
      Layout layout = assemblyContext.layout();
      first = layout.place(test, 0);
      step = test.field().components();
      end = first + step * test.space().size();
      Map<List<Object>, List<Component>> groups =
          regionsOf.keySet().stream()
              .sorted(Comparator.comparingInt(trial -> layout.place(trial, 0)))
              .collect(
                  Collectors.groupingBy(
                      trial -> List.of(trial.field(), requireNonNull(regionsOf.get(trial))),
                      LinkedHashMap::new,
                      Collectors.toList()));
      columns =
          groups.values().stream()
              .map(
                  group ->
                      new Columns(
                          graphs.computeIfAbsent(
                              new SpacePair(
                                  test.space(),
                                  group.get(0).space(),
                                  requireNonNull(regionsOf.get(group.get(0)))),
                              Couplings.this::graph),
                          group.get(0).field().components(),
                          group.stream().mapToInt(trial -> layout.place(trial, 0)).toArray()))
              .toArray(Columns[]::new);
      ascending =
          columns.length
              == regionsOf.keySet().stream()
                  .map(trial -> layout.offset(trial.field()))
                  .distinct()
                  .count();
    }

    boolean isOneGraph(int rowCount) {
      return first == 0
          && step == 1
          && end == rowCount
          && columns.length == 1
          && columns[0].step == 1
          && columns[0].firsts[0] == 0;
    }

    boolean has(int row) {
      return row >= first && row < end && (row - first) % step == 0;
    }

    int length(int row) {
      int index = (row - first) / step;
      int length = 0;
      for (Columns some : columns) {
        length += some.firsts.length * (some.graph.end(index) - some.graph.start(index));
      }
      return length;
    }

    void write(int row, int[] target, int from) {
      int at = from;
      for (Columns some : columns) {
        at = some.write((row - first) / step, target, at);
      }
    }
  }
}
