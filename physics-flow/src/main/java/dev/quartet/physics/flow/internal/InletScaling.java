package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.ConnectedFaces;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Makes each inlet deliver the flow that the case states. Nodes shared by an inlet and a wall get
 * the wall's velocity, which loses a fifth of a uniform inflow on a coarse mesh. So the velocity at
 * the inlet's other nodes is multiplied by the factor that restores the flow.
 */
final class InletScaling implements InternalVariables {
  /** The factor less 1, at each node. */
  private static final StoredVariable GAIN =
      new StoredVariable("gain of inlet velocity", Stored.Per.NODE);

  /**
   * A boundary whose net flow is less than this share of its speed times its area is not an inlet.
   */
  private static final double LEAST_NET_FLOW = 0.01;

  /**
   * A boundary whose net flow is less than this share of its flow in both directions is not an
   * inlet.
   */
  private static final double ONE_WAY = 0.5;

  /** A velocity that is prescribed on some faces; see {@link #add}. */
  private static final class Condition {
    final int[] faces;
    final Vec velocity;
    final List<Integer> axes;
    final boolean scaled;

    Condition(int[] faces, Vec velocity, List<Integer> axes, boolean scaled) {
      this.faces = faces;
      this.velocity = velocity;
      this.axes = axes;
      this.scaled = scaled;
    }
  }

  private final Equations equations;
  private final Mesh mesh;
  private final Space space;
  private final List<Condition> conditions = new ArrayList<>();
  private final List<Inlet> inlets = new ArrayList<>();
  private final Map<Condition, List<Samples>> samples = new HashMap<>();

  /** The gains of the latest time, if nothing else can change them. */
  private Map<Scalar, Double> knownFor = Map.of();

  private Map<String, Doubles> known = Map.of();
  private boolean readsFields;

  InletScaling(Equations equations) {
    this.equations = equations;
    mesh = equations.domain().mesh();
    space = equations.fields().get(StandardFields.VELOCITY).space();
  }

  /**
   * Records a condition, which overrides the earlier ones, and returns the factor for its velocity.
   *
   * @param axes the components that it sets; none if it sets the normal velocity on slanted faces
   */
  Expression add(int[] faces, Vec velocity, List<Integer> axes, boolean releases) {
    boolean scaled =
        !velocity.isZero()
            && !releases
            && equations.geometry().kinematics().displacementField().isEmpty()
            && fieldsIn(velocity, faces).noneMatch(equations.fields().all()::contains);
    conditions.add(new Condition(faces, velocity, axes, scaled));
    return scaled ? ONE.plus(GAIN.of()) : ONE;
  }

  /** To be called once all conditions are added. */
  void finish() {
    if (conditions.stream().noneMatch(condition -> condition.scaled)) {
      return;
    }
    Condition[] winners = governingConditions();
    BitSet claimed = new BitSet();
    for (int i = conditions.size() - 1; i >= 0; i--) {
      Condition condition = conditions.get(i);
      int[] faces =
          Arrays.stream(condition.faces)
              .filter(
                  face ->
                      !Faces.isNode(face)
                          && equations.domain().isOuter(face)
                          && !claimed.get(key(face)))
              .toArray();
      Arrays.stream(faces).forEach(face -> claimed.set(key(face)));
      if (condition.scaled) {
        ConnectedFaces.of(mesh, faces).stream()
            .map(part -> new Inlet(condition, part, winners))
            .filter(Inlet::needsScaling)
            .forEach(inlets::add);
      }
    }
    if (!inlets.isEmpty()) {
      readsFields =
          conditions.stream()
              .anyMatch(each -> fieldsIn(each.velocity, each.faces).findAny().isPresent());
      equations.addInternalVariables(formulation -> this);
    }
  }

  private static int key(int face) {
    return Faces.element(face) * Stored.FACES + Faces.local(face);
  }

  private Stream<Field> fieldsIn(Vec velocity, int[] faces) {
    return Cells.faces(Arrays.stream(faces))
        .regions(mesh)
        .mapToObj(region -> equations.geometry().undeformed().binder().bind(velocity.sum(), region))
        .flatMap(bound -> bound.symbols(FieldValue.class).stream())
        .map(value -> value.component().field());
  }

  /** The condition that sets each component at each node, as node * dimension + axis. */
  private Condition[] governingConditions() {
    int dimension = mesh.dimension();
    Condition[] winners = new Condition[mesh.nodeCount() * dimension];
    conditions.stream()
        .filter(condition -> condition.axes.isEmpty() && condition.scaled)
        .forEach(
            condition ->
                mesh.nodesOn(condition.faces)
                    .forEach(
                        node ->
                            Arrays.fill(
                                winners, node * dimension, (node + 1) * dimension, condition)));
    conditions.forEach(
        condition ->
            mesh.nodesOn(condition.faces)
                .forEach(
                    node ->
                        condition.axes.forEach(
                            axis -> winners[node * dimension + axis] = condition)));
    return winners;
  }

  @Override
  public Map<String, Doubles> values(State state) {
    if (readsFields || !state.scalars().equals(knownFor)) {
      Map<Condition, List<double[]>> values = new HashMap<>();
      double[] gains = new double[mesh.nodeCount()];
      inlets.forEach(
          inlet ->
              inlet.setGains(
                  state,
                  condition -> values.computeIfAbsent(condition, key -> atNodes(key, state)),
                  gains));
      known = Map.of(GAIN.key(), Doubles.adopt(gains));
      knownFor = state.scalars();
    }
    return known;
  }

  private List<double[]> atNodes(Condition condition, State state) {
    return samples
        .computeIfAbsent(
            condition,
            key ->
                key.velocity.components().stream()
                    .map(
                        part ->
                            new Samples(
                                equations.geometry().undeformed(),
                                Cells.faces(Arrays.stream(key.faces)),
                                PointSet.NODES,
                                part))
                    .toList())
        .stream()
        .map(each -> each.atNodes(state, space))
        .toList();
  }

  /** What one component at one node adds to the outflow, for each unit of its value. */
  private record Weight(int node, int axis, double area, Condition winner) {}

  /** A connected part of the faces of a condition. */
  private final class Inlet {
    private final Condition own;
    private final Integrals stated;
    private final List<Weight> weights = new ArrayList<>();
    private boolean normalIsFree;
    private boolean hasEdge;

    Inlet(Condition own, int[] faces, Condition[] winners) {
      this.own = own;
      Expression outflow = own.velocity.dot(equations.calculus().normal());
      Cells cells = Cells.faces(Arrays.stream(faces));
      stated =
          new Integrals(
              equations.geometry().undeformed(),
              cells,
              PointSet.FINE_GAUSS,
              outflow.over(equations.geometry().undeformed().section()),
              outflow.abs().over(equations.geometry().undeformed().section()),
              own.velocity.length().over(equations.geometry().undeformed().section()));
      BitSet nodes = new BitSet();
      mesh.nodesOn(faces).forEach(nodes::set);
      Arrays.stream(faces).forEach(face -> addWeights(face, nodes, winners, true));
      // A wall that this condition overrides lets fluid through beside the edge.
      conditions.stream()
          .filter(wall -> wall.velocity.isZero() && wall.axes.size() == mesh.dimension())
          .flatMapToInt(wall -> Arrays.stream(wall.faces))
          .distinct()
          .filter(
              face ->
                  !Faces.isNode(face)
                      && Arrays.binarySearch(faces, face) < 0
                      && Arrays.stream(mesh.faceNodes(face)).anyMatch(nodes::get))
          .forEach(face -> addWeights(face, nodes, winners, false));
    }

    private void addWeights(int face, BitSet nodes, Condition[] winners, boolean isOwn) {
      Cell cell = mesh.faceCell(face);
      double[][] areas = cell.nodalAreas(equations.calculus().axisymmetric());
      double size = Arrays.stream(areas).mapToDouble(Points::length).sum();
      for (int local = 0; local < areas.length; local++) {
        int node = cell.node(local);
        for (int axis = 0; axis < mesh.dimension() && nodes.get(node); axis++) {
          Condition winner = winners[node * mesh.dimension() + axis];
          boolean crosses = Math.abs(areas[local][axis]) > ClosedFluidBodies.LEAK * size;
          if (crosses && winner == null) {
            normalIsFree = true;
          } else if (crosses && (isOwn || winner == own)) {
            hasEdge |= isOwn != (winner == own);
            weights.add(new Weight(node, axis, areas[local][axis], winner));
          }
        }
      }
    }

    boolean needsScaling() {
      return hasEdge && !normalIsFree;
    }

    void setGains(State state, Function<Condition, List<double[]>> values, double[] gains) {
      double byOwn = 0;
      double byOthers = 0;
      for (Weight weight : weights) {
        double flow =
            weight.area * values.apply(weight.winner).get(weight.axis)[space.indexAt(weight.node)];
        byOwn += weight.winner == own ? flow : 0;
        byOthers += weight.winner == own ? 0 : flow;
      }
      double[] flows = stated.at(state);
      double factor = (flows[0] - byOthers) / byOwn;
      if (Math.abs(flows[0]) > Math.max(ONE_WAY * flows[1], LEAST_NET_FLOW * flows[2])
          && factor > 0
          && Double.isFinite(factor)) {
        weights.stream()
            .filter(weight -> weight.winner == own)
            .forEach(weight -> gains[weight.node] = factor - 1);
      }
    }
  }
}
