package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Finds the sparsity pattern of a Jacobian, from which components' equations depend on which in
 * each region.
 */
final class Couplings {
  private final AssemblyContext assemblyContext;

  /** For each tested component, and each region, the components that it depends on. */
  private final Map<Component, List<List<Component>>> trials = new LinkedHashMap<>();

  Couplings(AssemblyContext assemblyContext, List<BlockForm> forms) {
    this.assemblyContext = assemblyContext;
    Mesh mesh = assemblyContext.mesh();
    for (BlockForm form : forms) {
      BitSet regions = form.elementBlock.regions;
      form.forEachCoupling(
          (test, trial) ->
              regions.stream()
                  .forEach(
                      region -> {
                        List<Component> here =
                            trials
                                .computeIfAbsent(
                                    test,
                                    key ->
                                        mesh.regions().stream()
                                            .<List<Component>>map(label -> new ArrayList<>())
                                            .toList())
                                .get(region);
                        if (!here.contains(trial)) {
                          here.add(trial);
                        }
                      }));
    }
  }

  /** The entries that the forms reach, together with some others. */
  Sparsity sparsity(Sparsity others, int columnCount) {
    List<Rows> blocks = new ArrayList<>();
    trials.forEach((test, byRegion) -> blocks.add(new Rows(test, byRegion)));
    return Sparsity.of(
        others.rowCount(),
        columnCount,
        (row, columns) -> {
          others.forEachColumn(row, columns);
          for (int i = 0; i < blocks.size(); i++) {
            blocks.get(i).list(row, columns);
          }
        },
        assemblyContext.workers());
  }

  /** The rows of one tested component. */
  private final class Rows {
    private final Sparsity elementsAt = assemblyContext.mesh().topology().elementsAt();
    private final Space space;
    private final int first;
    private final int step;
    private final Component[][] trialsIn;
    private final int[][] firstColumnsIn;

    Rows(Component test, List<List<Component>> byRegion) {
      space = test.space();
      first = assemblyContext.layout().place(test, 0);
      step = test.field().components();
      trialsIn =
          byRegion.stream().map(list -> list.toArray(new Component[0])).toArray(Component[][]::new);
      firstColumnsIn =
          byRegion.stream()
              .map(
                  list ->
                      list.stream()
                          .mapToInt(trial -> assemblyContext.layout().place(trial, 0))
                          .toArray())
              .toArray(int[][]::new);
    }

    void list(int row, IntConsumer columns) {
      int index = (row - first) / step;
      if (row < first || first + index * step != row || index >= space.size()) {
        return;
      }
      Mesh mesh = assemblyContext.mesh();
      int node = space.node(index);

      for (int at = elementsAt.start(node); at < elementsAt.end(node); at++) {
        int element = elementsAt.column(at);
        if (!space.isIn(index, element)) {
          continue;
        }
        int region = mesh.region(element);
        for (int t = 0; t < trialsIn[region].length; t++) {
          Field field = trialsIn[region][t].field();
          field
              .space()
              .forEachPlace(element, firstColumnsIn[region][t], field.components(), columns);
        }
      }
    }
  }
}
