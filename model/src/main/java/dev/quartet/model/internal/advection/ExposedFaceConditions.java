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
 * Passes boundary conditions on to the faces that absent elements lay bare. Such a face takes those
 * of the outer face of its hollow that looks most nearly the same way.
 */
final class ExposedFaceConditions implements InternalVariables {
  /** Holds a value on such a face to about this share of the drop across an element. */
  private static final double SOFTNESS = 1e-7;

  /** A face with a condition counts as this much better aligned than an insulated one. */
  private static final double PREFERENCE = 0.35;

  private static final double BARE = 1;
  private static final double COVERED = 0.5;

  /**
   * What an entry says of one boundary.
   *
   * @param draw the inflows that need a free surface
   */
  record Condition(
      String name, Cells faces, Optional<Expression> held, Expression flux, Expression draw) {}

  /** An outer face of a hollow: which way it looks, roughly, and the conditions that it has. */
  private record Mouth(List<Long> tenths, List<Integer> conditions) {}

  private final Equations equations;
  private final AdvectionDiffusion equation;
  private final Domain domain;
  private final Mesh mesh;
  private final List<Condition> conditions = new ArrayList<>();
  private final Map<Integer, List<Integer>> onFace = new HashMap<>();

  /** An explicit step asks for two states in turn. */
  private final Map<BitSet, Map<String, Doubles>> known = new HashMap<>();

  ExposedFaceConditions(Equations equations, AdvectionDiffusion equation) {
    this.equations = equations;
    this.equation = equation;
    domain = equations.domain();
    mesh = domain.mesh();
  }

  /** Whether a face lies within the domain, and may not always. */
  boolean mayOpen(int face) {
    IntPredicate mayVanish = equations.geometry().kinematics().mayVanish();
    return equations.geometry().kinematics().status().isPresent()
        && !domain.isOuter(face)
        && (mayVanish.test(Faces.element(face))
            || mayVanish.test(Faces.element(mesh.topology().opposite(face))));
  }

  void add(Condition condition) {
    conditions.add(condition);
  }

  void passOn() {
    if (equations.geometry().kinematics().status().isEmpty() || conditions.isEmpty()) {
      return;
    }
    int[] inner =
        domain.elements().flatMap(mesh.topology()::facesOf).filter(this::mayOpen).toArray();
    Calculus calculus = equations.calculus();
    Vec normal = calculus.normal();
    Expression stiffness =
        normal
            .dot(equation.diffusivity().dot(normal))
            .times(normal.dot(calculus.metric().dot(normal)).sqrt())
            .times(1 / SOFTNESS);
    for (int k = 0; k < conditions.size(); k++) {
      Condition condition = conditions.get(k);
      for (int face : condition.faces.faces().toArray()) {
        onFace.computeIfAbsent(face, key -> new ArrayList<>()).add(k);
      }
      Expression gate = gate(k).of();
      Expression bare = Expression.constant(COVERED).lessThan(gate);
      Expression inflow =
          condition
              .held
              .map(
                  held ->
                      Expression.select(
                          bare,
                          stiffness.times(held.minus(equation.unknown().value())),
                          Expression.ZERO))
              .orElseGet(
                  () ->
                      Expression.select(gate, condition.flux, Expression.ZERO)
                          .plus(Expression.select(bare, condition.draw, Expression.ZERO)));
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
                      condition.held.isPresent()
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
    BitSet absent = equations.geometry().kinematics().absentAt(state);
    if (!known.containsKey(absent) && known.size() >= 2) {
      known.clear();
    }
    return known.computeIfAbsent(absent, this::gates);
  }

  private Map<String, Doubles> gates(BitSet absent) {
    double[][] gates = new double[conditions.size()][mesh.elementCount() * Stored.FACES];

    onFace.forEach(
        (face, own) -> {
          if (mayOpen(face)) {
            int other = mesh.topology().opposite(face);
            int present = absent.get(Faces.element(face)) ? other : face;
            boolean covered = !absent.get(Faces.element(face)) && !absent.get(Faces.element(other));
            own.stream()
                .filter(k -> conditions.get(k).held.isEmpty())
                .forEach(k -> gates[k][slot(present)] = covered ? COVERED : BARE);
          }
        });
    BitSet unvisited = (BitSet) absent.clone();
    for (int seed = unvisited.nextSetBit(0); seed >= 0; seed = unvisited.nextSetBit(seed)) {
      Set<Mouth> mouths = new LinkedHashSet<>();
      for (int face : explore(seed, absent, unvisited, mouths)) {
        inherited(face, mouths).forEach(k -> gates[k][slot(face)] = BARE);
      }
    }
    return IntStream.range(0, gates.length)
        .boxed()
        .collect(Collectors.toMap(k -> gate(k).key(), k -> Doubles.adopt(gates[k])));
  }

  private static int slot(int face) {
    return Faces.element(face) * Stored.FACES + Faces.local(face);
  }

  /** Goes through one hollow, noting its mouths; returns the bare faces that no entry names. */
  private int[] explore(int seed, BitSet absent, BitSet unvisited, Set<Mouth> mouths) {
    IntList bare = new IntList();
    IntList waiting = new IntList();
    waiting.add(seed);
    unvisited.clear(seed);
    while (waiting.size() > 0) {
      int element = waiting.removeLast();
      for (int face :
          domain.contains(element) ? mesh.topology().facesOf(element).toArray() : new int[0]) {
        int other = mesh.topology().opposite(face);
        if (domain.isOuter(face)) {
          mouths.add(
              new Mouth(
                  Arrays.stream(outward(face)).mapToObj(part -> Math.round(10 * part)).toList(),
                  onFace.getOrDefault(face, List.of())));
        } else if (unvisited.get(Faces.element(other))) {
          unvisited.clear(Faces.element(other));
          waiting.add(Faces.element(other));
        } else if (!absent.get(Faces.element(other))
            && !onFace.containsKey(Math.min(face, other))) {
          bare.add(other);
        }
      }
    }
    return bare.toArray();
  }

  private IntStream inherited(int face, Set<Mouth> mouths) {
    double[] outward = outward(face);
    List<Integer> passed =
        mouths.stream()
            .max(
                Comparator.comparingDouble(
                    mouth ->
                        IntStream.range(0, outward.length)
                                .mapToDouble(
                                    axis -> outward[axis] * (double) mouth.tenths.get(axis) / 10)
                                .sum()
                            + (mouth.conditions.isEmpty() ? 0 : PREFERENCE)))
            .map(Mouth::conditions)
            .orElse(List.of());
    int[] all =
        IntStream.range(0, conditions.size())
            .filter(k -> passed.contains(k) || conditions.get(k).name.equals(NamedParts.ALL))
            .toArray();
    OptionalInt lastHeld = Arrays.stream(all).filter(k -> conditions.get(k).held.isPresent()).max();
    return lastHeld.isPresent() ? lastHeld.stream() : Arrays.stream(all);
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
