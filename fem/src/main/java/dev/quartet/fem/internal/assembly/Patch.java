package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.form.Lowering;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.CurveOrder;
import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.parallel.Spares;
import dev.quartet.numerics.internal.sparse.IntList;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Cells that are alike in type, side and form, so that one program serves them. They are taken a
 * batch at a time, with each cell in one lane of the batch's vectors.
 */
final class Patch {
  /** Batches in one task. Tasks of one colour share no node, so they can add to a sum at once. */
  private static final int BATCHES_PER_TASK = 4;

  /** What stands for the measure in a lumped form. */
  enum Share implements Symbol {
    OF_NODE
  }

  final Setting setting;
  final Rule rule;
  final ElementType type;
  final Quadrature points;
  final int lanes;
  final Lowering lowering;

  /** The forms as bound in these cells' regions, not yet lowered. */
  final List<Expression> forms;

  private final Expression section;
  private final Cells.Kind kind;
  final int local;
  private final int[] elements;
  private @Nullable Sparsity tasksOfColour;

  /** The last of the forms is the section. */
  private record Likeness(List<Expression> forms, ElementType type, int local) {}

  private Patch(Setting setting, Cells.Kind kind, Likeness likeness, Rule rule, int[] members) {
    this.setting = setting;
    this.rule = rule;

    Placement placement = rule.placement() == Placement.GAUSS ? setting.gauss() : rule.placement();
    this.kind = kind;
    type = likeness.type;
    local = likeness.local;
    forms = likeness.forms.subList(0, likeness.forms.size() - 1);
    section = type.dimension() == 3 ? Expression.ONE : likeness.forms.get(forms.size());
    points =
        switch (kind) {
          case ELEMENTS -> placement.on(type);
          case FACES ->
              placement.on(type.faceType(local)).map(point -> type.fromFace(local, point));
          case NODES -> Quadrature.at(type.referenceNode(local));
        };
    lanes = Math.min(DenseKernel.padded(members.length), points.size() > 9 ? 24 : 48);
    lowering =
        new Lowering(
            setting.calculus(),
            type,
            kind == Cells.Kind.FACES ? local : -1,
            setting.displacement());
    elements = members;
  }

  /** Elements that follow one another are then near each other. */
  private static int[] alongCurve(Mesh mesh, int[] members) {
    int[] order =
        CurveOrder.of(
            mesh.dimension(),
            members.length,
            (i, axis) -> mesh.coordinate(mesh.elements().node(members[i], 0), axis));
    Arrays.setAll(order, i -> members[order[i]]);
    return order;
  }

  static List<Patch> of(Setting setting, Cells cells, List<Expression> forms, Rule rule) {
    Mesh mesh = setting.mesh();
    Map<Integer, List<Expression>> bound = new HashMap<>();
    Map<Likeness, IntList> groups = new LinkedHashMap<>();
    IntList group = new IntList();
    for (int i = 0; i < cells.size(); i++) {
      int element = cells.elements[i];
      int before = i == 0 ? -1 : cells.elements[i - 1];
      if (i == 0
          || mesh.region(element) != mesh.region(before)
          || mesh.type(element) != mesh.type(before)
          || cells.local(i) != cells.local(i - 1)) {
        List<Expression> here =
            bound.computeIfAbsent(
                mesh.region(element),
                region ->
                    Stream.concat(forms.stream(), Stream.of(setting.section()))
                        .map(form -> setting.binder().bind(form, region))
                        .toList());
        group =
            groups.computeIfAbsent(
                new Likeness(here, mesh.type(element), cells.local(i)), likeness -> new IntList());
      }
      group.add(element);
    }
    List<Patch> patches = new ArrayList<>();
    groups.forEach(
        (likeness, members) ->
            patches.add(
                new Patch(
                    setting, cells.kind, likeness, rule, alongCurve(mesh, members.toArray()))));
    return patches;
  }

  /** A form, lowered and multiplied by what turns the points' weights into volume or area. */
  Expression integrand(int form) {
    Expression lowered = lowering.apply(forms.get(form));
    return switch (kind == Cells.Kind.NODES ? Rule.Weight.ONE : rule.weight()) {
      case SIZE -> lowered.times(lowering.measure(section));
      case SHARE -> lowered.times(Share.OF_NODE.of());
      case SECTION -> lowered.times(lowering.apply(section));
      case ONE -> lowered;
    };
  }

  double[] shares() {
    return Shares.of(
        new Patch(
            setting.displacedBy(Vec.zero(setting.mesh().dimension())),
            kind,
            new Likeness(List.of(Expression.ONE, section), type, local),
            Rule.at(Placement.FINE_GAUSS),
            elements));
  }

  List<Expression> loweredForms() {
    return forms.stream().map(lowering::apply).toList();
  }

  /** The room that each element has in an array of stored values. */
  int strideOf(Stored.Per per) {
    return switch (per) {
      case OWN_POINT, GAUSS_POINT -> setting.storedPerElement();
      case FACE -> Stored.FACES;
      case ELEMENT, NODE -> 1;
      case ALL -> 0;
    };
  }

  /** Those of an element's stored values whose mean each point sees. */
  int[][] placesOf(Stored.Per per) {
    return IntStream.range(0, points.size())
        .mapToObj(
            q ->
                switch (per) {
                  case OWN_POINT -> new int[] {q};
                  case GAUSS_POINT -> nearestGaussPoints(points.point(q));
                  case FACE -> new int[] {local};
                  case ELEMENT, NODE, ALL -> new int[] {0};
                })
        .toArray(int[][]::new);
  }

  private int[] nearestGaussPoints(double[] point) {
    Quadrature gauss = setting.gauss().on(type);
    double[] distances =
        IntStream.range(0, gauss.size())
            .mapToDouble(g -> Points.distance(gauss.point(g), point))
            .toArray();
    double least = Arrays.stream(distances).min().orElseThrow();
    return IntStream.range(0, distances.length).filter(g -> distances[g] <= least + 1e-9).toArray();
  }

  int size() {
    return elements.length;
  }

  int batchCount() {
    return (elements.length + lanes - 1) / lanes;
  }

  /** The lanes of a batch that hold a cell of their own. */
  int filled(int batch) {
    return Math.min(lanes, elements.length - batch * lanes);
  }

  /** Spare lanes repeat the last cell, so that they compute nothing undefined. */
  int element(int batch, int lane) {
    return elements[Math.min(elements.length - 1, batch * lanes + lane)];
  }

  IntStream elements() {
    return Arrays.stream(elements);
  }

  /** The element's node that a point lies on, when the points are {@link Placement#NODES}. */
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

  /** For work that adds to nothing that another batch does. */
  <W> void forEachBatchInAnyOrder(Spares<W> workspaces, Task<W> task) {
    setting
        .workers()
        .forRanges(
            batchCount(),
            4 * BATCHES_PER_TASK,
            (from, to) ->
                workspaces.lend(
                    workspace ->
                        IntStream.range(from, to).forEach(batch -> task.run(workspace, batch))));
  }

  /** Runs batches side by side, but those that share a node one after another, in a fixed order. */
  <W> void forEachBatch(Spares<W> workspaces, Task<W> task) {
    if (tasksOfColour == null) {
      tasksOfColour = colour();
    }
    Sparsity colours = tasksOfColour;
    for (int colour = 0; colour < colours.rowCount(); colour++) {
      int start = colours.start(colour);
      setting
          .workers()
          .forEach(
              colours.end(colour) - start,
              i ->
                  workspaces.lend(
                      workspace -> {
                        int first = colours.column(start + i) * BATCHES_PER_TASK;
                        for (int batch = first;
                            batch < Math.min(batchCount(), first + BATCHES_PER_TASK);
                            batch++) {
                          task.run(workspace, batch);
                        }
                      }));
    }
  }

  private Sparsity colour() {
    int span = lanes * BATCHES_PER_TASK;
    int[] colours = new int[(elements.length + span - 1) / span];
    Elements all = setting.mesh().elements();
    long[] takenAt = new long[colours.length > 1 ? setting.mesh().nodeCount() : 0];
    int spare = Long.SIZE;
    for (int task = 0; task < colours.length && colours.length > 1; task++) {
      int end = Math.min(elements.length, (task + 1) * span);
      long taken = 0;
      for (int i = task * span; i < end; i++) {
        for (int node = 0; node < type.nodeCount(); node++) {
          taken |= takenAt[all.node(elements[i], node)];
        }
      }
      long lowestFree = Long.lowestOneBit(~taken);
      colours[task] = lowestFree == 0 ? spare++ : Long.numberOfTrailingZeros(lowestFree);
      for (int i = task * span; i < end; i++) {
        for (int node = 0; node < type.nodeCount(); node++) {
          takenAt[all.node(elements[i], node)] |= lowestFree;
        }
      }
    }
    return Sparsity.transposeOf(
        colours.length,
        Arrays.stream(colours).max().orElse(0) + 1,
        (task, out) -> out.accept(colours[task]));
  }
}
