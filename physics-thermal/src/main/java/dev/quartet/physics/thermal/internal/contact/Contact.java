package dev.quartet.physics.thermal.internal.contact;

import dev.quartet.fem.internal.assembly.NonlocalTerm;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.mapping.FacePairing;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Thermal contact: one entry of {@code contacts}. What leaves one face at a point enters the other,
 * so heat is conserved.
 */
public final class Contact implements NonlocalTerm, InternalVariables {
  public static final List<String> VARIABLES = GapLaw.VARIABLES;

  private static final Key<List<Name>> BETWEEN =
      Key.required(
          "between",
          Types.NAMES,
          "two boundaries or regions, as region:NAME or boundary:NAME if in doubt; the same twice"
              + " for one that touches itself");
  private static final Key<Expression> CONDUCTANCE =
      Key.required(
          "conductance",
          Values.NOT_NEGATIVE,
          "heat per area, time and degree of jump. It may use gap, T_first and T_second; T is their"
              + " mean");
  private static final Key<Double> MAX_GAP =
      Key.optional(
          "max_gap",
          Types.NOT_NEGATIVE,
          "faces that are further apart exchange nothing; by default a quarter of their size, or"
              + " any distance if the conductance uses gap");
  public static final Key<List<Section>> KEY =
      Key.optional(
          "contacts",
          Types.section(BETWEEN, CONDUCTANCE, MAX_GAP).list(),
          "surfaces of one mesh that touch, or look across a gap, without sharing nodes");

  private final Equations equations;
  private final Component temperature;
  private final Mesh mesh;
  private final List<Function<IntPredicate, int[]>> sides;
  private final Expression conductance;
  private final boolean usesGap;
  private final Map<Integer, GapLaw> laws = new HashMap<>();
  private OptionalDouble reach;
  private @Nullable Found found;

  /** The contact points in one configuration, by the region of their first face. */
  private record Found(
      Doubles coordinates, BitSet absent, Map<Integer, List<ContactPoint>> touches) {}

  public static void addTo(Equations equations, Component temperature, Section keys) {
    Contact contact = new Contact(equations, temperature, keys);
    equations.boundaries().balance(temperature).addNonlocal(contact);
    equations.addInternalVariables(formulation -> contact);
  }

  private Contact(Equations equations, Component temperature, Section keys) {
    this.equations = equations;
    this.temperature = temperature;
    mesh = equations.domain().mesh();
    if (keys.get(BETWEEN).size() != 2) {
      throw keys.place(BETWEEN)
          .error("needs two boundaries or regions, but has " + keys.get(BETWEEN).size());
    }
    sides = keys.get(BETWEEN).stream().map(this::surface).toList();
    conductance = keys.get(CONDUCTANCE).times(equations.materials().section());
    usesGap =
        conductance.symbols(Variable.class).stream()
            .anyMatch(variable -> variable.name().equals("gap"));
    reach =
        keys.has(MAX_GAP)
            ? OptionalDouble.of(keys.get(MAX_GAP))
            : usesGap ? OptionalDouble.of(Double.POSITIVE_INFINITY) : OptionalDouble.empty();
    Arrays.stream(sides.get(0).apply(element -> true)).forEach(face -> law(regionOf(face)));
    if (equations.geometry().kinematics().displacementField().isEmpty()
        && equations.geometry().kinematics().status().isEmpty()) {
      requireTouching(keys);
    }
    equations.boundaries().nullSpace(temperature).couple(faces().toArray());
  }

  /** The exposed faces of a boundary or a region, given which elements are active. */
  private Function<IntPredicate, int[]> surface(Name given) {
    Domain domain = equations.domain();
    Name name = NamedParts.regionOrBoundary(mesh, given);
    IntStream named =
        NamedParts.meansRegion(mesh, given)
            ? facesOf(NamedParts.regions(mesh, List.of(name)))
            : Arrays.stream(NamedParts.faces(domain, List.of(name)));
    int[] faces =
        named
            .filter(
                face ->
                    !Faces.isNode(face)
                        && mesh.faceCell(face).type().dimension() == mesh.dimension() - 1)
            .toArray();
    if (Arrays.stream(faces)
        .noneMatch(
            face ->
                domain.isOuter(face) || equations.geometry().kinematics().status().isPresent())) {
      throw name.place()
          .error(
              name.text()
                  + " has no free faces in this subsystem. Bodies that share nodes have one"
                  + " temperature there; mesh them apart");
    }
    return present ->
        Arrays.stream(faces)
            .filter(
                face ->
                    present.test(Faces.element(face))
                        && (domain.isOuter(face)
                            || !present.test(Faces.element(mesh.topology().opposite(face)))))
            .toArray();
  }

  private IntStream facesOf(BitSet regions) {
    Domain domain = equations.domain();
    IntStream all =
        equations.geometry().kinematics().status().isPresent()
            ? domain.elements().flatMap(mesh.topology()::facesOf)
            : domain.outerFaces();
    return all.filter(face -> regions.get(regionOf(face))).sorted();
  }

  /**
   * Surfaces that do not move and are named as a contact are taken to be in contact, however far
   * apart they are.
   */
  private void requireTouching(Section keys) {
    if (search(mesh, new BitSet()).isEmpty() && reach.isEmpty()) {
      reach = OptionalDouble.of(Double.POSITIVE_INFINITY);
      found = null;
      equations
          .input()
          .warn(
              keys.place(),
              "the surfaces do not touch, so the conductance acts across whatever gap there is;"
                  + " max_gap says how wide it may be");
    }
    if (search(mesh, new BitSet()).isEmpty()) {
      throw keys.place(BETWEEN)
          .error(
              "these have no free faces that look at each other"
                  + (keys.has(MAX_GAP) ? " within max_gap" : "")
                  + "; name surfaces that do, of bodies that share no nodes");
    }
  }

  private int regionOf(int face) {
    return mesh.region(Faces.element(face));
  }

  private GapLaw law(int region) {
    return laws.computeIfAbsent(region, key -> new GapLaw(conductance, mesh.regions().get(region)));
  }

  private Map<Integer, List<ContactPoint>> search(Mesh moved, BitSet absent) {
    if (found == null
        || !found.absent.equals(absent)
        || !found.coordinates.hasValuesOf(moved.coordinates())) {
      IntPredicate present = element -> !absent.get(element);
      Map<Integer, List<ContactPoint>> touches = new TreeMap<>();
      for (FacePairing.Pair pair :
          FacePairing.between(
              moved,
              sides.get(0).apply(present),
              sides.get(1).apply(present),
              reach,
              equations.context().workers())) {
        pair.points()
            .forEach(
                point ->
                    touches
                        .computeIfAbsent(regionOf(pair.first()), region -> new ArrayList<>())
                        .add(
                            new ContactPoint(
                                moved, pair, point, equations.calculus().axisymmetric())));
      }
      found = new Found(moved.coordinates(), absent, touches);
    }
    return found.touches;
  }

  /** Calls an action with each point and the outputs of its law, times its area. */
  private void forEachPoint(
      State state, boolean verifying, BiConsumer<ContactPoint, double[]> action) {
    IntToDoubleFunction temperatures = node -> state.current().get(place(node));
    search(
            equations.geometry().kinematics().meshAt(state),
            equations.geometry().kinematics().inactiveAt(state))
        .forEach(
            (region, touches) -> {
              double[][] outputs =
                  law(region)
                      .evaluate(
                          touches.size(),
                          (what, i) -> touches.get(i).given(what, temperatures),
                          state,
                          verifying);
              IntStream.range(0, touches.size())
                  .forEach(
                      i ->
                          action.accept(
                              touches.get(i),
                              Arrays.stream(outputs)
                                  .mapToDouble(output -> output[i] * touches.get(i).area)
                                  .toArray()));
            });
  }

  private int place(int node) {
    return equations.fields().offset(temperature.field()) + temperature.space().indexAt(node);
  }

  /**
   * Calls an action with each equation of a point, and its share of the inflow to the first face.
   */
  private void forEachRow(
      ContactPoint contactPoint, IntPredicate faces, ObjDoubleConsumer<Integer> action) {
    for (ContactPoint.Side side : List.of(contactPoint.first, contactPoint.second)) {
      for (int i = 0; i < side.nodes.length && faces.test(side.face); i++) {
        action.accept(
            place(side.nodes[i]), side == contactPoint.first ? -side.weights[i] : side.weights[i]);
      }
    }
  }

  @Override
  public IntStream faces() {
    return sides.stream().flatMapToInt(side -> Arrays.stream(side.apply(element -> true)));
  }

  @Override
  public void addResidual(State state, IntPredicate faces, double[] residual) {
    forEachPoint(
        state,
        false,
        (contactPoint, outputs) ->
            forEachRow(contactPoint, faces, (row, share) -> residual[row] += share * outputs[0]));
  }

  /** The Jacobian includes the opening of the gap, but not the sliding of the faces. */
  @Override
  public void addJacobian(State state, Triplets entries) {
    Optional<Field> mover =
        equations.geometry().kinematics().displacementField().filter(field -> usesGap);
    Triplets part = new Triplets();
    int[] pair = {-1, -1};
    forEachPoint(
        state,
        false,
        (contactPoint, outputs) -> {
          if (pair[0] != contactPoint.first.face || pair[1] != contactPoint.second.face) {
            entries.takeSums(part);
            pair[0] = contactPoint.first.face;
            pair[1] = contactPoint.second.face;
          }
          forEachRow(
              contactPoint,
              face -> true,
              (row, share) -> {
                addSide(
                    part,
                    row,
                    contactPoint,
                    contactPoint.first,
                    share * outputs[1],
                    mover,
                    -share * outputs[3]);
                addSide(
                    part,
                    row,
                    contactPoint,
                    contactPoint.second,
                    share * outputs[2],
                    mover,
                    share * outputs[3]);
              });
        });
    entries.takeSums(part);
  }

  private void addSide(
      Triplets entries,
      int row,
      ContactPoint contactPoint,
      ContactPoint.Side side,
      double byTemperature,
      Optional<Field> mover,
      double byOpening) {
    for (int i = 0; i < side.nodes.length; i++) {
      entries.add(row, place(side.nodes[i]), byTemperature * side.weights[i]);
      for (int axis = 0; axis < mesh.dimension() && mover.isPresent(); axis++) {
        int column =
            equations.fields().offset(mover.get())
                + mesh.dimension() * mover.get().space().indexAt(side.nodes[i])
                + axis;
        entries.add(row, column, byOpening * contactPoint.opening(axis) * side.weights[i]);
      }
    }
  }

  @Override
  public void verify(State state) {
    forEachPoint(state, true, (contactPoint, outputs) -> {});
  }
}
