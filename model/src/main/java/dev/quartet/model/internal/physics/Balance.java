package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.NonlocalTerm;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.Topology;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The boundary conditions and the conservation budget of one component's equation. */
public final class Balance {
  /** A Neumann or Robin condition: an inflow for each unit of area, on some faces. */
  public record FluxCondition(Cells faces, Expression inflow) {}

  /** A boundary's condition on the faces that inherit it when elements are born or die. */
  public record InheritedCondition(String name, Cells origin, WeakForm.Term inflow) {}

  private final Component unknown;
  private final WeakForm form;
  private final List<InheritedCondition> inheritedConditions = new ArrayList<>();
  private final List<Loads> loads = new ArrayList<>();
  private final List<NonlocalTerm> nonlocalTerms = new ArrayList<>();
  private final Map<String, List<int[]>> named = new LinkedHashMap<>();
  private final Map<Budget.Item, List<WeakForm.Term>> budgetTerms =
      new EnumMap<>(Budget.Item.class);
  private Optional<WeakForm.Term> capacity = Optional.empty();
  private final List<FluxCondition> fluxConditions = new ArrayList<>();
  private final List<FluxCondition> radiation = new ArrayList<>();
  private final Set<Integer> dirichletFaces = new HashSet<>();
  private final Set<Integer> joined = new HashSet<>();
  private final BitSet claimed = new BitSet();
  private final List<CoupledFaces> connections = new ArrayList<>();
  private Vec conduction;
  private Expression excessOverFluid = Expression.ZERO;
  public final UpwindTaper taper = new UpwindTaper();

  public Balance(Component unknown, WeakForm form) {
    this.unknown = unknown;
    this.form = form;
    conduction = Vec.zero(unknown.space().mesh().dimension());
  }

  public Component unknown() {
    return unknown;
  }

  /** Sets the vector whose outward normal component is the inflow, such as k grad T. */
  public void setConduction(Vec vector) {
    conduction = vector;
  }

  public Vec conduction() {
    return conduction;
  }

  /**
   * Prescribes the unknown on some faces. That overrides a flux condition, and any earlier
   * Dirichlet condition.
   */
  public void addDirichlet(int[] faces, Expression value) {
    Arrays.stream(faces).forEach(dirichletFaces::add);
    form.addDirichlet(unknown, Cells.faces(Arrays.stream(faces)), value);
  }

  /**
   * A Dirichlet condition that may become inactive, as at a unilateral wall. Flux conditions on
   * those faces still apply.
   */
  public void addReleasableDirichlet(int[] faces, Expression value) {
    join(faces);
    form.addDirichlet(unknown, Cells.faces(Arrays.stream(faces)), value);
  }

  /** Adds an inflow on some faces. */
  public void addFlux(int[] faces, Expression inflow) {
    fluxConditions.add(
        new FluxCondition(
            Cells.faces(Arrays.stream(faces).filter(face -> !Faces.isNode(face))), inflow));
  }

  /** Records that some of the inflow on these faces, which is added separately, is radiation. */
  public void markAsRadiation(int[] faces, Expression inflow) {
    radiation.add(
        new FluxCondition(
            Cells.faces(Arrays.stream(faces).filter(face -> !Faces.isNode(face))), inflow));
  }

  /**
   * The net radiation on some faces, which must be in ascending order. Either side of a face
   * counts.
   */
  public List<WeakForm.Term> radiationOn(int[] faces) {
    Topology topology = unknown.space().mesh().topology();
    IntPredicate named =
        face ->
            Arrays.binarySearch(faces, face) >= 0
                || Arrays.binarySearch(faces, topology.opposite(face)) >= 0;
    return radiation.stream()
        .map(each -> new WeakForm.Term(Cells.faces(each.faces.faces().filter(named)), each.inflow))
        .filter(term -> term.cells().size() > 0)
        .toList();
  }

  public void addInherited(InheritedCondition inheritedCondition) {
    inheritedConditions.add(inheritedCondition);
  }

  public List<InheritedCondition> inheritedConditions() {
    return List.copyOf(inheritedConditions);
  }

  /** The share of an embedded line's loads that each node receives. */
  public record Loads(Field field, SparseMatrix shares) {}

  void addLoads(Loads more) {
    loads.add(more);
  }

  public List<Loads> loads() {
    return List.copyOf(loads);
  }

  /**
   * Adds a term that moves the conserved quantity from some faces to others, such as a thermal
   * contact.
   */
  public void addNonlocal(NonlocalTerm nonlocalTerm) {
    nonlocalTerms.add(nonlocalTerm);
    form.add(nonlocalTerm);
  }

  public List<NonlocalTerm> nonlocalTerms() {
    return List.copyOf(nonlocalTerms);
  }

  /** Records the case's name for some faces, which must be in ascending order. */
  public void name(int[] faces, String name) {
    named.computeIfAbsent(name, key -> new ArrayList<>()).add(faces);
  }

  public boolean hasEntry(int face) {
    return named.values().stream()
        .flatMap(List::stream)
        .anyMatch(faces -> Arrays.binarySearch(faces, face) >= 0);
  }

  /** The name of a face in the last entry of the case that has it, or else in the mesh. */
  public String nameOf(int face) {
    String last = null;
    for (Map.Entry<String, List<int[]>> entry : named.entrySet()) {
      if (entry.getValue().stream().anyMatch(faces -> Arrays.binarySearch(faces, face) >= 0)) {
        last = entry.getKey();
      }
    }
    return last != null ? last : BoundaryKeys.nameOf(unknown.space().mesh(), face);
  }

  /** Adds a term without a test function to an item of the budget. */
  public void addToBudget(Budget.Item item, WeakForm.Term term) {
    budgetTerms.computeIfAbsent(item, key -> new ArrayList<>()).add(term);
  }

  public Map<Budget.Item, List<WeakForm.Term>> budgetTerms() {
    return Collections.unmodifiableMap(budgetTerms);
  }

  public void setCapacity(WeakForm.Term lumpedCapacity) {
    capacity = Optional.of(lumpedCapacity);
  }

  public Optional<WeakForm.Term> capacity() {
    return capacity;
  }

  /** Records that the flux through some faces is the reaction of a constraint. */
  public void join(int[] faces) {
    Arrays.stream(faces).forEach(joined::add);
  }

  public void join(CoupledFaces connection) {
    join(connection.faces());
    connections.add(connection);
  }

  public List<CoupledFaces> connections() {
    return List.copyOf(connections);
  }

  /**
   * Returns the nodes that already have a Dirichlet condition or a multiplier, and then adds those
   * of some faces.
   */
  public BitSet claimNodes(int[] faces) {
    Mesh mesh = unknown.space().mesh();
    dirichletFaces.forEach(face -> Arrays.stream(mesh.faceNodes(face)).forEach(claimed::set));
    BitSet before = (BitSet) claimed.clone();
    Arrays.stream(faces).forEach(face -> Arrays.stream(mesh.faceNodes(face)).forEach(claimed::set));
    return before;
  }

  public boolean isDirichlet(int face) {
    return dirichletFaces.contains(face);
  }

  /**
   * Whether the flux through a face is a reaction, which is known only from the residual at its
   * nodes.
   */
  public boolean isConstrained(int face) {
    return dirichletFaces.contains(face) || joined.contains(face);
  }

  public IntStream constrainedFaces() {
    return Stream.concat(dirichletFaces.stream(), joined.stream())
        .mapToInt(face -> face)
        .sorted()
        .distinct();
  }

  /** The flux conditions, on the faces that have no Dirichlet condition. */
  public List<FluxCondition> fluxConditions() {
    return fluxConditions.stream()
        .map(
            fluxCondition ->
                new FluxCondition(
                    Cells.faces(fluxCondition.faces.faces().filter(face -> !isDirichlet(face))),
                    fluxCondition.inflow))
        .toList();
  }

  /**
   * Sets what an integral over the fluid takes off the interpolated value, where there is a wall
   * law.
   */
  public void setExcessOverFluid(Expression excess) {
    excessOverFluid = excess;
  }

  public Expression excessOverFluid() {
    return excessOverFluid;
  }
}
