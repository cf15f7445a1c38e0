package dev.quartet.fem.internal.assembly;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.form.Lowering;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.NodeOrder;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Cells that have the same element type, local face and form, so that one compiled program serves
 * them all. They are processed in batches, with one cell in each SIMD lane.
 */
final class ElementBlock {
  /** The number of parallel tasks to aim for. Few long tasks read memory sequentially. */
  private static final int TASKS = 64;

  private static final int LEAST_BATCHES_PER_TASK = 8;

  /** With this many points in an element, a single batch is enough work for a task. */
  private static final int MANY_POINTS = 27;

  /** The symbol for a node's lumped volume, which replaces the measure in a lumped form. */
  enum Share implements Symbol {
    OF_NODE
  }

  final AssemblyContext assemblyContext;
  final IntegrationRule rule;
  final ElementType type;
  final Quadrature points;
  final int lanes;
  final Lowering lowering;

  /** The forms as bound in these cells' regions, not yet lowered. */
  final List<Expression> forms;

  private final Expression section;
  final Cells.Kind kind;
  final BitSet regions;
  private final int batchesPerTask;
  final int local;
  private final int[] elements;
  private @Nullable Sparsity tasksOfColour;

  /** The last of the forms is the section. */
  private record Group(List<Expression> forms, ElementType type, int local) {}

  private ElementBlock(
      AssemblyContext assemblyContext,
      Cells.Kind kind,
      Group group,
      IntegrationRule rule,
      BitSet regions,
      int[] members) {
    this.regions = regions;
    this.assemblyContext = assemblyContext;
    this.rule = rule;

    PointSet pointSet =
        rule.pointSet() == PointSet.GAUSS ? assemblyContext.gauss() : rule.pointSet();
    this.kind = kind;
    type = group.type;
    local = group.local;
    forms = group.forms.subList(0, group.forms.size() - 1);
    section = type.dimension() == 3 ? Expression.ONE : group.forms.get(forms.size());
    points =
        switch (kind) {
          case ELEMENTS -> pointSet.on(type);
          case FACES -> pointSet.on(type.faceType(local)).map(point -> type.fromFace(local, point));
          case NODES -> Quadrature.at(type.referenceNode(local));
        };
    lanes = Math.min(DenseKernel.padded(members.length), points.size() > 4 ? 24 : 48);
    lowering =
        new Lowering(
            assemblyContext.calculus(),
            type,
            kind == Cells.Kind.FACES ? local : -1,
            assemblyContext.displacement());
    elements = members;
    batchesPerTask =
        Math.max(points.size() >= MANY_POINTS ? 1 : LEAST_BATCHES_PER_TASK, batchCount() / TASKS);
  }

  private ElementBlock(ElementBlock cells) {
    assemblyContext = cells.assemblyContext;
    rule = cells.rule;
    type = cells.type;
    Quadrature chosen = assemblyContext.gauss().on(type);
    Quadrature standard = PointSet.GAUSS.on(type);
    points = chosen.size() < standard.size() ? standard : chosen;
    lanes = cells.lanes;
    lowering = cells.lowering;
    forms = List.of();
    section = cells.section;
    kind = Cells.Kind.ELEMENTS;
    regions = cells.regions;
    batchesPerTask = cells.batchesPerTask;
    local = -1;
    elements = cells.elements;
  }

  /**
   * Sorts elements roughly by their node numbers, so that assembly moves through the matrix from
   * top to bottom.
   */
  private static int[] inOrder(Mesh mesh, int[] members) {
    NodeOrder order = mesh.nodeOrder();
    int bins = members.length / 16 + 1;
    double perRank = (double) bins / mesh.nodeCount();
    int[] binOf = new int[members.length];
    boolean sorted = true;
    for (int i = 0; i < members.length; i++) {
      binOf[i] = (int) (perRank * order.rank(mesh.elements().node(members[i], 0)));
      sorted &= i == 0 || binOf[i] >= binOf[i - 1];
    }
    if (sorted) {
      return members;
    }
    Sparsity binned = Sparsity.transposeOf(members.length, bins, (i, out) -> out.accept(binOf[i]));
    Arrays.setAll(binOf, i -> members[binned.column(i)]);
    return binOf;
  }

  /**
   * Groups cells into blocks. Unless {@code keepsZeros}, cells on which all forms vanish are left
   * out.
   */
  static List<ElementBlock> of(
      AssemblyContext assemblyContext,
      Cells cells,
      List<Expression> forms,
      IntegrationRule rule,
      boolean keepsZeros) {
    Mesh mesh = assemblyContext.mesh();
    Map<Integer, List<Expression>> bound = new HashMap<>();
    Map<Group, IntList> groups = new LinkedHashMap<>();
    Map<Group, BitSet> regions = new HashMap<>();
    for (int i = 0; i < cells.size(); ) {
      int element = cells.elements[i];
      List<Expression> here =
          bound.computeIfAbsent(
              mesh.region(element),
              region ->
                  Stream.concat(forms.stream(), Stream.of(assemblyContext.section()))
                      .map(form -> assemblyContext.binder().bind(form, region))
                      .toList());
      Group group = new Group(here, mesh.type(element), cells.local(i));
      int end = endOfAlike(mesh, cells, i);
      if (keepsZeros
          || groups.containsKey(group)
          || !here.subList(0, forms.size()).stream().allMatch(form -> form.is(0))) {
        regions.computeIfAbsent(group, key -> new BitSet()).set(mesh.region(element));
        groups.computeIfAbsent(group, key -> new IntList()).addAll(cells.elements, i, end);
      }
      i = end;
    }
    List<ElementBlock> blocks = new ArrayList<>();
    groups.forEach(
        (group, members) ->
            blocks.add(
                new ElementBlock(
                    assemblyContext,
                    cells.kind,
                    group,
                    rule,
                    requireNonNull(regions.get(group)),
                    inOrder(mesh, members.toArray()))));
    return blocks;
  }

  private static int endOfAlike(Mesh mesh, Cells cells, int first) {
    int region = mesh.region(cells.elements[first]);
    ElementType type = mesh.type(cells.elements[first]);
    int end = first + 1;
    while (end < cells.size()
        && mesh.region(cells.elements[end]) == region
        && mesh.type(cells.elements[end]) == type
        && cells.local(end) == cells.local(first)) {
      end++;
    }
    return end;
  }

  /** A form, lowered and multiplied by what turns the points' weights into volume or area. */
  Expression integrand(int form) {
    Expression lowered = lowering.apply(forms.get(form));
    return switch (kind == Cells.Kind.NODES ? IntegrationRule.Weight.ONE : rule.weight()) {
      case SIZE -> lowered.times(lowering.measure(section));
      case SHARE -> lowered.times(Share.OF_NODE.of());
      case SECTION -> lowered.times(lowering.apply(section));
      case ONE -> lowered;
    };
  }

  double[] shares() {
    return LumpedVolumes.of(
        new ElementBlock(
            assemblyContext.displacedBy(Vec.zero(assemblyContext.mesh().dimension())),
            kind,
            new Group(List.of(Expression.ONE, section), type, local),
            IntegrationRule.at(PointSet.FINE_GAUSS),
            regions,
            elements));
  }

  List<Expression> loweredForms() {
    return forms.stream().map(lowering::apply).toList();
  }

  /**
   * The basis that interpolates nodal values. It differs from the test basis only in collocation.
   */
  Basis trialBasis(Basis basis) {
    return assemblyContext.collocated() && basis == type.basis() ? type.collocationBasis() : basis;
  }

  /** The same block with Gauss points inside the cells' elements. Each element keeps its lane. */
  ElementBlock interior() {
    return new ElementBlock(this);
  }

  int size() {
    return elements.length;
  }

  int batchCount() {
    return (elements.length + lanes - 1) / lanes;
  }

  /** The number of lanes of a batch that are not padding. */
  int filled(int batch) {
    return Math.min(lanes, elements.length - batch * lanes);
  }

  /** Spare lanes repeat the last cell, so that they compute nothing undefined. */
  int element(int batch, int lane) {
    return elements[Math.min(elements.length - 1, batch * lanes + lane)];
  }

  /** The element's node that a point lies on, when the points are {@link PointSet#NODES}. */
  int localNode(int point) {
    return switch (kind) {
      case ELEMENTS -> point;
      case FACES -> type.faceNodes(local).get(point);
      case NODES -> local;
    };
  }

  /** Work on one batch. */
  interface Task<W> {
    void run(W workspace, int batch);
  }

  /** Runs batches in parallel. No two batches may write to the same place. */
  <W> void forEachBatchInAnyOrder(WorkspacePool<W> workspaces, Task<W> task) {
    assemblyContext
        .workers()
        .forRanges(batchCount(), batchesPerTask, (from, to) -> run(workspaces, task, from));
  }

  private <W> void run(WorkspacePool<W> workspaces, Task<W> task, int first) {
    workspaces.lend(
        workspace -> {
          for (int batch = first; batch < Math.min(batchCount(), first + batchesPerTask); batch++) {
            task.run(workspace, batch);
          }
        });
  }

  /** Runs batches in parallel by colour, so that those that share a node run in a fixed order. */
  <W> void forEachBatch(WorkspacePool<W> workspaces, Task<W> task) {
    if (tasksOfColour == null) {
      tasksOfColour = Colouring.of(assemblyContext.mesh(), elements, lanes * batchesPerTask);
    }
    Sparsity colours = tasksOfColour;
    for (int colour = 0; colour < colours.rowCount(); colour++) {
      int start = colours.start(colour);
      assemblyContext
          .workers()
          .forRanges(
              colours.end(colour) - start,
              1,
              (i, next) -> run(workspaces, task, colours.column(start + i) * batchesPerTask));
    }
  }
}
