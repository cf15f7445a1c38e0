package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.DerivedField;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.direct.SingularMatrix;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The consistent flux through some faces: the flux conditions applied there, plus the reactions at
 * constrained nodes. The flows through all boundaries therefore sum to the exact discrete balance.
 */
public final class BoundaryFlow {
  private final Formulation formulation;
  private final Balance balance;
  private final Mesh mesh;
  private final Space surface;
  private final Place place;
  private final List<Balance.InheritedCondition> inheritedConditions = new ArrayList<>();

  /** Each adds its share of what enters at each of the surface's nodes. */
  private final List<BiConsumer<State, double[]>> parts = new ArrayList<>();

  /** {@code into} says which side counts as inside, of faces that have the domain on both. */
  public BoundaryFlow(
      Formulation formulation, Balance balance, int[] faces, Optional<BitSet> into, Place place) {
    this.formulation = formulation;
    this.balance = balance;
    this.place = place;
    Domain domain = formulation.domain();
    mesh = domain.mesh();
    surface = Space.onFaces(domain, faces);
    Set<Integer> plainInner =
        Arrays.stream(faces)
            .filter(face -> !domain.isOuter(face) && !balance.isConstrained(face))
            .boxed()
            .collect(Collectors.toCollection(TreeSet::new));
    for (Balance.FluxCondition fluxCondition : balance.fluxConditions()) {
      int[] supplied =
          fluxCondition
              .faces()
              .faces()
              .filter(face -> Arrays.binarySearch(faces, face) >= 0)
              .toArray();
      Arrays.stream(supplied).forEach(plainInner::remove);
      if (supplied.length > 0) {
        Function<State, double[]> loads = loads(supplied, fluxCondition.inflow());
        parts.add((state, sums) -> Vectors.addTo(sums, 1, loads.apply(state)));
      }
    }
    for (Balance.InheritedCondition inheritedCondition : balance.inheritedConditions()) {
      if (inheritedCondition
          .origin()
          .faces()
          .allMatch(face -> Arrays.binarySearch(faces, face) >= 0)) {
        inheritedConditions.add(inheritedCondition);
        inheritedCondition.origin().faces().forEach(plainInner::remove);
      }
    }
    addRemainder(
        domain,
        Arrays.stream(faces).filter(balance::isConstrained).toArray(),
        balance.constrainedFaces());
    if (!plainInner.isEmpty()) {
      addOneSide(plainInner, into.orElseGet(() -> laterRegions(plainInner)));
    } else if (into.isPresent()) {
      throw place.error(
          "into has no effect, since the boundary does not cut through the subsystem; remove it");
    }
  }

  /** The flow through the faces themselves, without contacts. */
  double crossing(State state) {
    return Arrays.stream(atNodes(state)).sum();
  }

  /**
   * Like {@link #crossing}, with the inflow at each mesh node multiplied by a value at that node.
   */
  double carrying(State state, IntToDoubleFunction values) {
    double[] inflows = atNodes(state);
    return IntStream.range(0, inflows.length)
        .mapToDouble(i -> inflows[i] * values.applyAsDouble(surface.node(i)))
        .sum();
  }

  /** The flow through the faces, and through any that have inherited their conditions. */
  ToDoubleFunction<State> inward() {
    List<ToDoubleFunction<State>> passed =
        inheritedConditions.stream()
            .map(inheritedCondition -> formulation.integral(inheritedCondition.inflow()))
            .toList();
    int[] faces = surface.cells().toArray();
    return state -> {
      double[] bridged =
          new double[balance.nonlocalTerms().isEmpty() ? 0 : formulation.unknownCount()];
      balance
          .nonlocalTerms()
          .forEach(
              nonlocalTerm ->
                  nonlocalTerm.addResidual(
                      state,
                      face -> Arrays.binarySearch(faces, face) >= 0 && !balance.isConstrained(face),
                      bridged));
      return crossing(state)
          + passed.stream().mapToDouble(each -> each.applyAsDouble(state)).sum()
          - Arrays.stream(bridged).sum();
    };
  }

  /** The inflow for each unit of area: the field on the faces that gives the same nodal loads. */
  public DerivedField density(String name) {
    try {
      FaceDensity density = new FaceDensity(formulation.assemblyContext(), surface);
      return new DerivedField(
          new Field(name, surface, 1), state -> density.of(atNodes(state), state));
    } catch (SingularMatrix noArea) {
      throw place.error(
          "some of the faces on which "
              + name
              + " is read have no area, as on the axis; leave them out of where");
    }
  }

  private double[] atNodes(State state) {
    double[] sums = new double[surface.size()];
    parts.forEach(part -> part.accept(state, sums));
    return sums;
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

  private void addOneSide(Set<Integer> faces, BitSet regions) {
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
   * Adds the reactions of one side at the nodes of some faces. A node that is also on other
   * constrained faces gives each face the flux of the gradient there, and divides the rest by area.
   */
  private void addRemainder(Domain side, int[] faces, IntStream openFaces) {
    if (faces.length == 0) {
      return;
    }
    if (formulation.isCollocated()) {
      Function<State, double[]> estimate =
          unsupplied(
              faces, balance.conduction().dot(formulation.assemblyContext().calculus().normal()));
      parts.add((state, sums) -> Vectors.addTo(sums, 1, estimate.apply(state)));
      return;
    }
    BitSet ownNodes = new BitSet();
    Arrays.stream(faces)
        .forEach(face -> Arrays.stream(mesh.faceNodes(face)).forEach(ownNodes::set));
    IntPredicate isOwn = ownNodes::get;
    int[] open =
        openFaces
            .filter(
                face ->
                    Arrays.binarySearch(faces, face) >= 0
                        || Arrays.stream(mesh.faceNodes(face)).anyMatch(isOwn))
            .toArray();
    ConnectedFaces connected = new ConnectedFaces(formulation, balance, surface);
    double[] shares = connected.shares(faces, open);
    BitSet elements = new BitSet();
    IntStream.range(0, surface.size())
        .map(surface::node)
        .filter(isOwn)
        .forEach(
            node ->
                mesh.topology()
                    .elementsAt()
                    .forEachColumn(node, element -> elements.set(element, side.contains(element))));
    Expression conducted =
        open.length > faces.length
            ? balance.conduction().dot(formulation.assemblyContext().calculus().normal())
            : Expression.ZERO;
    UnaryOperator<int[]> known = some -> open.length > faces.length ? some : new int[0];
    Function<State, double[]> own =
        connected.plus(known.apply(faces), unsupplied(connected.without(faces), conducted));
    Function<State, double[]> all =
        connected.plus(known.apply(open), unsupplied(connected.without(open), conducted));
    parts.add(
        (state, sums) -> {
          double[] imbalance = formulation.assembler().imbalance(state, elements::get);
          formulation.contrast().correct(imbalance, balance.unknown(), state, elements);
          double[] remainder = onSurface(withoutLoads(imbalance, state));
          double[] ownEstimate = own.apply(state);
          double[] allEstimate = all.apply(state);
          for (int i = 0; i < sums.length; i++) {
            sums[i] +=
                isOwn.test(surface.node(i))
                    ? ownEstimate[i] + (remainder[i] - allEstimate[i]) * shares[i]
                    : 0;
          }
        });
  }

  /**
   * An estimate of the whole inflow minus the flux conditions, on faces that have both a constraint
   * and such a condition.
   */
  private Function<State, double[]> unsupplied(int[] faces, Expression estimate) {
    Assembler conduction = onFaces(faces, estimate);
    Function<State, double[]> whole =
        state -> onSurface(formulation.contrast().conducted(conduction, balance.unknown(), state));
    Set<Integer> among =
        Arrays.stream(faces).filter(face -> !estimate.is(0)).boxed().collect(Collectors.toSet());
    List<Function<State, double[]>> supplied =
        balance.fluxConditions().stream()
            .filter(fluxCondition -> fluxCondition.faces().faces().anyMatch(among::contains))
            .map(
                fluxCondition ->
                    loads(
                        fluxCondition.faces().faces().filter(among::contains).toArray(),
                        fluxCondition.inflow()))
            .toList();
    return state ->
        supplied.stream().map(part -> part.apply(state)).reduce(whole.apply(state), Vectors::minus);
  }

  /** The nodal loads of an inflow on some faces. */
  private Function<State, double[]> loads(int[] faces, Expression inflow) {
    Assembler assembler = onFaces(faces, inflow);
    return state -> onSurface(formulation.contrast().loads(assembler, balance.unknown(), state));
  }

  private Assembler onFaces(int[] faces, Expression inflow) {
    return Assembler.of(
        formulation.assemblyContext(),
        formulation.unknownCount(),
        formulation
            .kinematics()
            .inActiveElements(
                new WeakForm.Term(
                    Cells.faces(Arrays.stream(faces)), inflow.times(balance.unknown().test()))));
  }

  private double[] withoutLoads(double[] rows, State state) {
    int first = formulation.assemblyContext().layout().place(balance.unknown(), 0);
    for (Balance.Loads loads : balance.loads()) {
      int offset = formulation.offset(loads.field());
      double[] brought =
          loads
              .shares()
              .times(
                  IntStream.range(offset, offset + loads.field().size())
                      .mapToDouble(state.current()::get)
                      .toArray(),
                  formulation.assemblyContext().workers());
      IntStream.range(0, brought.length).forEach(index -> rows[first + index] -= brought[index]);
    }
    return rows;
  }

  private double[] onSurface(double[] rows) {
    double[] own = new double[surface.size()];
    Arrays.setAll(own, i -> rows[row(i)]);
    return own;
  }

  /** The equation of one of the surface's nodes. */
  private int row(int index) {
    Component unknown = balance.unknown();
    return formulation
        .assemblyContext()
        .layout()
        .place(unknown, unknown.space().indexAt(surface.node(index)));
  }
}
