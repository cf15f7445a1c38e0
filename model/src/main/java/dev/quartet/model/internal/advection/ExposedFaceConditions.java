package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.IntegrationRule;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Gives boundary conditions to the faces that inactive elements expose. A newly exposed face
 * inherits the condition of the original outer face, of the same cavity, whose normal is closest to
 * its own.
 */
final class ExposedFaceConditions implements InternalVariables {
  /**
   * Dirichlet conditions on exposed faces use a penalty. Its error is about this share of the
   * difference across an element.
   */
  private static final double PENALTY_ERROR = 1e-7;

  /** When normals are compared, a face with a condition gets this bonus over an insulated one. */
  private static final double PREFERENCE = 0.35;

  private static final double EXPOSED = 1;
  private static final double COVERED = 0.5;

  /**
   * The conditions of one named boundary.
   *
   * @param robinFlux the Robin fluxes, which act only on an exposed surface
   */
  record Condition(
      String name,
      Cells faces,
      Optional<Expression> dirichletValue,
      Expression flux,
      Expression robinFlux) {}

  /** An original outer face of a cavity: its normal, rounded to tenths, and its conditions. */
  private record OuterFace(List<Long> tenths, List<Integer> conditions) {}

  private final Equations equations;
  private final AdvectionDiffusion equation;
  private final Domain domain;
  private final Mesh mesh;
  private final List<Condition> conditions = new ArrayList<>();
  private final Map<Integer, List<Integer>> onFace = new HashMap<>();

  /**
   * A cache by the set of inactive elements. It keeps two, since an explicit step alternates
   * between two states.
   */
  private final Map<BitSet, Map<String, Doubles>> known = new HashMap<>();

  ExposedFaceConditions(Equations equations, AdvectionDiffusion equation) {
    this.equations = equations;
    this.equation = equation;
    domain = equations.domain();
    mesh = domain.mesh();
  }

  /** Whether a face is inside the domain, but can become exposed. */
  boolean mayBeExposed(int face) {
    IntPredicate mayVanish = equations.geometry().kinematics().mayVanish();
    return equations.geometry().kinematics().status().isPresent()
        && !domain.isOuter(face)
        && (mayVanish.test(Faces.element(face))
            || mayVanish.test(Faces.element(mesh.topology().opposite(face))));
  }

  void add(Condition condition) {
    conditions.add(condition);
  }

  void addInheritedConditions() {
    if (equations.geometry().kinematics().status().isEmpty() || conditions.isEmpty()) {
      return;
    }
    int[] inner =
        domain.elements().flatMap(mesh.topology()::facesOf).filter(this::mayBeExposed).toArray();
    Calculus calculus = equations.calculus();
    Vec normal = calculus.normal();
    Expression stiffness =
        normal
            .dot(equation.diffusivity().dot(normal))
            .times(normal.dot(calculus.metric().dot(normal)).sqrt())
            .times(1 / PENALTY_ERROR);
    for (int k = 0; k < conditions.size(); k++) {
      Condition condition = conditions.get(k);
      for (int face : condition.faces.faces().toArray()) {
        onFace.computeIfAbsent(face, key -> new ArrayList<>()).add(k);
      }
      Expression gate = gate(k).of();
      Expression exposed = Expression.constant(COVERED).lessThan(gate);
      Expression inflow =
          condition
              .dirichletValue
              .map(
                  value ->
                      Expression.select(
                          exposed,
                          stiffness.times(value.minus(equation.unknown().value())),
                          Expression.ZERO))
              .orElseGet(
                  () ->
                      Expression.select(gate, condition.flux, Expression.ZERO)
                          .plus(Expression.select(exposed, condition.robinFlux, Expression.ZERO)));
      equations
          .boundaries()
          .balance(equation.unknown())
          .addInherited(
              new Balance.InheritedCondition(
                  condition.name,
                  condition.faces,
                  new WeakForm.Term(
                      Cells.faces(Arrays.stream(inner)),
                      inflow,
                      condition.dirichletValue.isPresent()
                          ? IntegrationRule.IMPLICIT
                          : IntegrationRule.GAUSS)));
    }
    equations.addInternalVariables(formulation -> this);
  }

  private StoredVariable gate(int condition) {
    return new StoredVariable(
        equation.unknown().name() + " takes condition " + condition, Stored.Per.FACE);
  }

  @Override
  public Map<String, Doubles> values(State state) {
    BitSet absent = equations.geometry().kinematics().inactiveAt(state);
    if (!known.containsKey(absent) && known.size() >= 2) {
      known.clear();
    }
    return known.computeIfAbsent(absent, this::gates);
  }

  private Map<String, Doubles> gates(BitSet absent) {
    double[][] gates = new double[conditions.size()][mesh.elementCount() * Stored.FACES];

    onFace.forEach(
        (face, own) -> {
          if (mayBeExposed(face)) {
            int other = mesh.topology().opposite(face);
            int present = absent.get(Faces.element(face)) ? other : face;
            boolean covered = !absent.get(Faces.element(face)) && !absent.get(Faces.element(other));
            own.stream()
                .filter(k -> conditions.get(k).dirichletValue.isEmpty())
                .forEach(k -> gates[k][slot(present)] = covered ? COVERED : EXPOSED);
          }
        });
    BitSet unvisited = (BitSet) absent.clone();
    for (int seed = unvisited.nextSetBit(0); seed >= 0; seed = unvisited.nextSetBit(seed)) {
      Set<OuterFace> outerFaces = new LinkedHashSet<>();
      for (int face : searchCavity(seed, absent, unvisited, outerFaces)) {
        inherited(face, outerFaces).forEach(k -> gates[k][slot(face)] = EXPOSED);
      }
    }
    return IntStream.range(0, gates.length)
        .boxed()
        .collect(Collectors.toMap(k -> gate(k).key(), k -> Doubles.adopt(gates[k])));
  }

  private static int slot(int face) {
    return Faces.element(face) * Stored.FACES + Faces.local(face);
  }

  /**
   * Searches one connected cavity of inactive elements. Collects its original outer faces, and
   * returns the exposed faces that no entry names.
   */
  private int[] searchCavity(int seed, BitSet absent, BitSet unvisited, Set<OuterFace> outerFaces) {
    IntList exposed = new IntList();
    IntList waiting = new IntList();
    waiting.add(seed);
    unvisited.clear(seed);
    while (waiting.size() > 0) {
      int element = waiting.removeLast();
      for (int face :
          domain.contains(element) ? mesh.topology().facesOf(element).toArray() : new int[0]) {
        int other = mesh.topology().opposite(face);
        if (domain.isOuter(face)) {
          outerFaces.add(
              new OuterFace(
                  Arrays.stream(outward(face)).mapToObj(part -> Math.round(10 * part)).toList(),
                  onFace.getOrDefault(face, List.of())));
        } else if (unvisited.get(Faces.element(other))) {
          unvisited.clear(Faces.element(other));
          waiting.add(Faces.element(other));
        } else if (!absent.get(Faces.element(other))
            && !onFace.containsKey(Math.min(face, other))) {
          exposed.add(other);
        }
      }
    }
    return exposed.toArray();
  }

  private IntStream inherited(int face, Set<OuterFace> outerFaces) {
    double[] outward = outward(face);
    List<Integer> passed =
        outerFaces.stream()
            .max(
                Comparator.comparingDouble(
                    outerFace ->
                        IntStream.range(0, outward.length)
                                .mapToDouble(
                                    axis ->
                                        outward[axis] * (double) outerFace.tenths.get(axis) / 10)
                                .sum()
                            + (outerFace.conditions.isEmpty() ? 0 : PREFERENCE)))
            .map(OuterFace::conditions)
            .orElse(List.of());
    int[] all =
        IntStream.range(0, conditions.size())
            .filter(k -> passed.contains(k) || conditions.get(k).name.equals(NamedParts.ALL))
            .toArray();
    OptionalInt lastDirichlet =
        Arrays.stream(all).filter(k -> conditions.get(k).dirichletValue.isPresent()).max();
    return lastDirichlet.isPresent() ? lastDirichlet.stream() : Arrays.stream(all);
  }

  private double[] outward(int face) {
    Cell cell = mesh.faceCell(face);
    if (cell.type().dimension() == mesh.dimension() - 1) {
      return cell.normal(cell.type().shape().centre());
    }
    double[] away = Points.difference(cell.centre(), mesh.cell(Faces.element(face)).centre());
    return Vectors.times(1 / Points.length(away), away);
  }
}
