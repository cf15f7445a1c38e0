package dev.quartet.model.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Formulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What enters through some faces, from the discrete balance: the supplies applied there, and what
 * the equations at constrained nodes leave over. So the flows through all boundaries add up.
 */
final class BoundaryFlow {
  private final Formulation formulation;
  private final Balance balance;
  private final Mesh mesh;
  private final List<ToDoubleFunction<State>> parts = new ArrayList<>();

  /** {@code into} says which side counts as inside, of faces that have the domain on both. */
  BoundaryFlow(
      Formulation formulation, Balance balance, int[] faces, Optional<BitSet> into, Place place) {
    this.formulation = formulation;
    this.balance = balance;
    Domain domain = formulation.domain();
    mesh = domain.mesh();
    Set<Integer> plainInner =
        Arrays.stream(faces)
            .filter(face -> !domain.isOuter(face) && !balance.isConstrained(face))
            .boxed()
            .collect(Collectors.toCollection(TreeSet::new));
    for (Balance.Supply supply : balance.supplies()) {
      int[] supplied =
          supply
              .faces()
              .faces()
              .filter(face -> Arrays.binarySearch(faces, face) >= 0 && !balance.isConstrained(face))
              .toArray();
      Arrays.stream(supplied).forEach(plainInner::remove);
      Integrals integral =
          new Integrals(
              formulation.setting(),
              Cells.faces(Arrays.stream(supplied)),
              Placement.GAUSS,
              supply.inflow());
      parts.add(state -> integral.at(state)[0]);
    }
    addRemainder(
        domain,
        Arrays.stream(faces).filter(balance::isConstrained).toArray(),
        balance.constrainedFaces());
    if (!plainInner.isEmpty()) {
      addOneSide(plainInner, into.orElseGet(() -> laterRegions(plainInner)), place);
    } else if (into.isPresent()) {
      throw place.error(
          "into has no effect, since the boundary does not cut through the subsystem; remove it");
    }
  }

  double inward(State state) {
    return parts.stream().mapToDouble(part -> part.applyAsDouble(state)).sum();
  }

  private BitSet laterRegions(Set<Integer> faces) {
    BitSet regions = new BitSet();
    faces.forEach(
        face -> regions.set(Math.max(regionOf(face), regionOf(mesh.topology().opposite(face)))));
    return regions;
  }

  private int regionOf(int face) {
    return mesh.region(Faces.element(face));
  }

  private void addOneSide(Set<Integer> faces, BitSet regions, Place place) {
    Domain whole = formulation.domain();
    Domain side = new Domain(mesh, region -> regions.get(region) && whole.covers(region));
    int[] seenFromSide =
        side.touching(faces.stream().mapToInt(face -> face)).filter(side::isOuter).toArray();
    if (seenFromSide.length != faces.size()) {
      throw place.error(
          "the surface lies within the subsystem, and has no clear inside; set into to regions that"
              + " lie on exactly one side of it");
    }
    addRemainder(
        side,
        seenFromSide,
        side.outerFaces().filter(face -> balance.isConstrained(face) || !whole.isOuter(face)));
  }

  /**
   * Adds what the equations of a side leave over at the nodes of some faces. A node that is also on
   * other open faces gives each face what the gradient there says, and shares out the rest by size.
   */
  private void addRemainder(Domain side, int[] faces, IntStream openFaces) {
    if (faces.length == 0) {
      return;
    }
    Map<Integer, Double> ownSize = sizesAtNodes(faces);
    int[] open =
        openFaces
            .filter(face -> Arrays.stream(mesh.faceNodes(face)).anyMatch(ownSize::containsKey))
            .toArray();
    Map<Integer, Double> openSize = sizesAtNodes(open);
    BitSet elements = new BitSet();
    ownSize
        .keySet()
        .forEach(
            node ->
                mesh.topology()
                    .elementsAt()
                    .forEachColumn(node, element -> elements.set(element, side.contains(element))));
    Function<State, double[]> own = estimate(faces, open.length > faces.length);
    Function<State, double[]> all = estimate(open, open.length > faces.length);
    Component unknown = balance.unknown();
    parts.add(
        state -> {
          double[] remainder = formulation.assembler().imbalance(state, elements::get);
          double[] ownEstimate = own.apply(state);
          double[] allEstimate = all.apply(state);
          double sum = 0;
          for (Map.Entry<Integer, Double> node : ownSize.entrySet()) {
            int row =
                formulation
                    .setting()
                    .layout()
                    .place(unknown, unknown.space().indexAt(node.getKey()));
            sum +=
                ownEstimate[row]
                    + (remainder[row] - allEstimate[row])
                        * node.getValue()
                        / requireNonNull(openSize.get(node.getKey()));
          }
          return sum;
        });
  }

  private Function<State, double[]> estimate(int[] faces, boolean needed) {
    WeakForm form = new WeakForm();
    if (needed) {
      form.add(
          Cells.faces(Arrays.stream(faces)),
          balance
              .conduction()
              .dot(formulation.setting().calculus().normal())
              .times(balance.unknown().test()));
    }
    Assembler assembler = new Assembler(formulation.setting(), form, formulation.unknownCount());
    return state -> assembler.imbalance(state, element -> true);
  }

  private Map<Integer, Double> sizesAtNodes(int[] faces) {
    Map<Integer, Double> sizes = new TreeMap<>();
    for (int face : faces) {
      Cell cell = mesh.faceCell(face);
      double size = Math.max(Double.MIN_NORMAL, cell.stretch(cell.type().shape().centre()));
      Arrays.stream(mesh.faceNodes(face)).forEach(node -> sizes.merge(node, size, Double::sum));
    }
    return sizes;
  }
}
