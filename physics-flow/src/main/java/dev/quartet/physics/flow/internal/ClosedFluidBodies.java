package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.constant;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the bodies of fluid whose normal velocity is prescribed on the whole boundary. Their
 * pressure is determined only up to a constant, so it is fixed at a reference point or given a mean
 * of 0. Their inflow must equal their outflow.
 */
record ClosedFluidBodies(
    Equations equations, FlowBoundaries boundaries, List<Periodic> pairs, Section entry) {
  /** By roundoff, a wall that only slides may seem to let this share of its speed through. */
  static final double LEAK = 1e-7;

  /** The share of the flow through the boundary by which inflow and outflow may differ. */
  private static final double IMBALANCE = 1e-3;

  private static final Key<List<Double>> AT =
      Key.required("at", Types.NUMBER.list(), "a point in the fluid");
  private static final Key<Double> VALUE =
      Key.withDefault("value", Types.NUMBER, "0", "the pressure there");
  private static final Key<Boolean> IF_NEEDED =
      Key.withDefault(
          "if_needed",
          Types.BOOLEAN,
          "false",
          "true gives a warning, and no error, if an open boundary or a reference of the same value"
              + " sets the level already");
  static final Key<List<Section>> REFERENCES =
      Key.optional(
          "pressure_reference",
          Types.section(AT, VALUE, IF_NEEDED).list(),
          "sets the level of pressure in an enclosed body of fluid; by default its mean is 0");

  void settle() {
    Domain domain = equations.domain();
    int[] bodies = bodies();
    Map<Integer, List<Integer>> facesOfBody =
        domain
            .outerFaces()
            .boxed()
            .collect(
                Collectors.groupingBy(
                    face -> bodies[Faces.element(face)], TreeMap::new, Collectors.toList()));
    facesOfBody
        .values()
        .removeIf(
            faces ->
                faces.stream()
                    .anyMatch(face -> boundaries.prescribedNormalVelocity(face).isEmpty()));
    Map<Integer, Section> references = new HashMap<>();
    equations
        .input()
        .forEach(
            entry.all(REFERENCES),
            keys -> {
              int body = bodies[locate(keys).id()];
              Section first = references.putIfAbsent(body, keys);
              if (first != null || !facesOfBody.containsKey(body)) {
                reportSurplus(keys, Optional.ofNullable(first), facesOfBody.containsKey(body));
              }
            });
    if (facesOfBody.isEmpty()) {
      return;
    }
    Component pressure = equations.fields().get(StandardFields.PRESSURE).scalar();
    double[] volumes = equations.geometry().nodalVolumes(pressure);
    facesOfBody.forEach(
        (body, faces) -> {
          double[] own = new double[volumes.length];
          domain
              .elements()
              .filter(element -> bodies[element] == body)
              .forEach(
                  element ->
                      pressure.space().forEachIndex(element, index -> own[index] = volumes[index]));
          Optional<Section> reference = Optional.ofNullable(references.get(body));
          equations
              .boundaries()
              .constrainSum(
                  pressure,
                  reference.map(keys -> probe(pressure.space(), locate(keys))).orElse(own),
                  reference.map(keys -> keys.get(VALUE)).orElse(0.0),
                  own);
          requireBalance(faces);
        });
  }

  private void reportSurplus(Section keys, Optional<Section> first, boolean enclosed) {
    String fault =
        "the level of pressure there is set already, by "
            + (enclosed ? "another reference" : "a boundary that is open");
    if (!keys.get(IF_NEEDED)) {
      throw keys.place().error(fault + "; remove this");
    } else if (first.filter(other -> !other.get(VALUE).equals(keys.get(VALUE))).isPresent()) {
      throw keys.place()
          .error(
              "one body of fluid is given two different pressures at points, which cannot drive a"
                  + " flow; give its openings a normal stress instead");
    }
    equations.input().warn(keys.place(), "no effect: " + fault);
  }

  Expression firstReference() {
    return constant(
        entry.all(REFERENCES).stream().mapToDouble(keys -> keys.get(VALUE)).findFirst().orElse(0));
  }

  /** For each element, the number of its connected body. */
  private int[] bodies() {
    Space space = equations.fields().get(StandardFields.VELOCITY).space();
    int[] pieces = space.pieces();
    int[] bodies = new int[space.mesh().elementCount()];
    equations
        .domain()
        .elements()
        .forEach(element -> bodies[element] = pieces[space.index(element, 0)]);
    for (Periodic pair : pairs) {
      int[] joined =
          Arrays.stream(pair.faces())
              .map(face -> bodies[Faces.element(face)])
              .sorted()
              .distinct()
              .toArray();
      // Separate channels each have a pressure constant of their own. A periodic pair joins only
      // the parts of one.
      if (joined.length
          > Arrays.stream(pair.first())
              .map(face -> bodies[Faces.element(face)])
              .distinct()
              .count()) {
        Arrays.setAll(
            bodies,
            element ->
                Arrays.binarySearch(joined, bodies[element]) >= 0 ? joined[0] : bodies[element]);
      }
    }
    return bodies;
  }

  private Locator.Location locate(Section reference) {
    return NamedParts.locate(equations.domain(), reference.get(AT), reference.place(AT));
  }

  private static double[] probe(Space space, Locator.Location location) {
    double[] weights = new double[space.size()];
    double[] values = space.valuesAt(location.id(), location.reference().toArray());
    IntStream.range(0, values.length)
        .forEach(local -> weights[space.index(location.id(), local)] = values[local]);
    return weights;
  }

  private void requireBalance(List<Integer> faces) {
    Calculus calculus = equations.calculus();
    Map<Vec, List<Integer>> byVelocity =
        faces.stream()
            .collect(
                Collectors.groupingBy(
                    face -> boundaries.prescribedNormalVelocity(face).orElseThrow(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    byVelocity.keySet().removeIf(Vec::isZero);
    List<Integrals> flows = new ArrayList<>();
    for (Map.Entry<Vec, List<Integer>> group : byVelocity.entrySet()) {
      Cells cells = Cells.faces(group.getValue().stream().mapToInt(face -> face));
      Expression inflow = group.getKey().dot(calculus.normal()).negated();
      if (equations.variables().dependsOnFields(inflow, cells)) {
        return;
      }
      flows.add(
          new Integrals(
              equations
                  .geometry()
                  .undeformed()
                  .displacedBy(equations.geometry().kinematics().displacement()),
              cells,
              PointSet.FINE_GAUSS,
              inflow,
              inflow.abs(),
              group.getKey().length()));
    }
    equations
        .input()
        .checkEachStep(
            state -> {
              double[] sums = new double[3];
              flows.forEach(flow -> Vectors.addTo(sums, 1, flow.at(state)));
              if (Math.abs(sums[0]) > IMBALANCE * sums[1] + LEAK * sums[2]) {
                throw entry
                    .place(FlowBoundaryKeys.KEY)
                    .error(
                        "the prescribed velocities give an inflow of "
                            + Numbers.brief((sums[1] + sums[0]) / 2)
                            + " and an outflow of "
                            + Numbers.brief((sums[1] - sums[0]) / 2)
                            + ", but the fluid is incompressible and enclosed; balance them, or add"
                            + " an outlet such as {where: xmax, outflow: 0}");
              }
            });
  }
}
