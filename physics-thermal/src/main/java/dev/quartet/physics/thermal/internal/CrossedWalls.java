package dev.quartet.physics.thermal.internal;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FlowEffects;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Warns of faces that fluid crosses, but that an enclosure takes for opaque walls. It examines the
 * solution of heat, which has both the velocity and the irradiation.
 */
final class CrossedWalls implements Diagnostic {
  /** The share of the radiation that such a boundary may take: the tolerance of the balances. */
  private static final double TOLERANCE = 0.01;

  /** A velocity along a curved wall crosses its flat faces by less than this share of itself. */
  private static final double OF_LOCAL_SPEED = 0.05;

  /** Less than this share of the greatest speed is rounding error. */
  private static final double OF_GREATEST_SPEED = 1e-3;

  /** Walls that exchange less than this share of their irradiation have one temperature. */
  private static final double ISOTHERMAL = 1e-5;

  private record Boundary(
      String name,
      Integrals flow,
      Integrals speed,
      Integrals area,
      Integrals exchanged,
      Integrals incident) {}

  private final List<Boundary> boundaries = new ArrayList<>();
  private final Integrals totals;
  private final Samples speeds;
  private final Place place;

  private CrossedWalls(
      Formulation heat,
      Component temperature,
      Place place,
      int[] walls,
      int[] candidates,
      Vec velocity,
      Expression absorbed,
      Expression incident) {
    this.place = place;
    AssemblyContext assemblyContext = heat.assemblyContext();
    Balance balance = heat.balance(temperature);
    totals =
        new Integrals(
            assemblyContext,
            Cells.faces(Arrays.stream(walls)),
            PointSet.GAUSS,
            absorbed.abs(),
            incident);
    speeds = new Samples(assemblyContext, heat.elements(), PointSet.CENTRE, velocity.length());
    Map<String, List<Integer>> named =
        Arrays.stream(candidates)
            .boxed()
            .collect(Collectors.groupingBy(balance::nameOf, TreeMap::new, Collectors.toList()));
    named.forEach(
        (name, faces) -> {
          Cells cells = Cells.faces(faces.stream().mapToInt(face -> face));
          Function<Expression, Integrals> integral =
              value -> new Integrals(assemblyContext, cells, PointSet.GAUSS, value);
          boundaries.add(
              new Boundary(
                  name,
                  integral.apply(velocity.dot(assemblyContext.calculus().normal())),
                  integral.apply(velocity.length()),
                  integral.apply(Expression.ONE),
                  integral.apply(absorbed.abs()),
                  integral.apply(incident)));
        });
  }

  /** {@code absorbed} is the net inflow for each unit of the walls' area. */
  static void check(
      Equations heat, Section enclosure, int[] walls, Expression absorbed, Field irradiation) {
    if (!enclosure.has(EnclosureKeys.REGION)) {
      return;
    }
    Domain moving =
        new Domain(
            heat.domain().mesh(),
            region -> heat.domain().covers(region) && !FlowEffects.in(heat, region).movesMesh());
    Expression inside =
        heat.variables()
            .byRegion(region -> moving.covers(region) ? Expression.ONE : Expression.ZERO);
    Vec velocity =
        Vec.of(
            heat.calculus().dimension(),
            axis ->
                heat.variables()
                    .whereProvided(StandardFields.VELOCITY, given -> given.get(axis))
                    .times(inside));
    AssemblyContext atRest = heat.geometry().undeformed();
    int[] regions =
        moving
            .regions()
            .filter(region -> !atRest.binder().bind(velocity.dot(velocity), region).is(0))
            .toArray();
    Domain fluid = new Domain(moving.mesh(), region -> Arrays.binarySearch(regions, region) >= 0);
    IntPredicate closed = heat.context().coupledFields().walls(StandardFields.VELOCITY, fluid);
    int[] candidates =
        Arrays.stream(walls)
            .filter(face -> fluid.contains(Faces.element(face)) && !Faces.isFrontOrBack(face))
            .filter(face -> !(fluid.isOuter(face) && closed.test(face)))
            .toArray();
    if (candidates.length > 0) {
      heat.outputs()
          .addDiagnostic(
              formulation ->
                  new CrossedWalls(
                      formulation,
                      heat.fields().get(StandardFields.TEMPERATURE).scalar(),
                      enclosure.place(),
                      walls,
                      candidates,
                      velocity,
                      absorbed,
                      // Heat does not read the irradiation of walls that only reflect.
                      formulation.isCoupledTo(irradiation)
                          ? irradiation.scalar().value()
                          : Expression.ZERO));
    }
  }

  @Override
  public List<Warning> examine(State solution) {
    double[] total = totals.at(solution);
    if (!(total[0] > ISOTHERMAL * total[1] && total[1] > 0)) {
      return List.of();
    }
    double least = OF_GREATEST_SPEED * speeds.range(solution).max();
    List<Warning> warnings = new ArrayList<>();
    for (Boundary boundary : boundaries) {
      int[] crossed = crossed(boundary, solution, least);
      // A face that sends back all that it receives exchanges nothing, but still traps radiation.
      double share =
          Math.max(
              sum(boundary.exchanged.perElement(solution), crossed) / total[0],
              sum(boundary.incident.perElement(solution), crossed) / total[1]);
      if (share > TOLERANCE) {
        warnings.add(
            Warning.at(
                place,
                "radiating wall at " + boundary.name,
                share,
                "fluid crosses the boundary "
                    + boundary.name
                    + ", but the enclosure takes it for an opaque wall, which has "
                    + Math.round(100 * share)
                    + "% of the radiation. The fluid there absorbs and emits, and no radiation"
                    + " leaves; list that boundary in the enclosure's openings, and give an"
                    + " ambient"));
      }
    }
    return warnings;
  }

  /** The elements through whose faces on a boundary fluid passes. */
  private static int[] crossed(Boundary boundary, State solution, double leastSpeed) {
    double[] flow = boundary.flow.perElement(solution);
    double[] speed = boundary.speed.perElement(solution);
    double[] area = boundary.area.perElement(solution);
    return IntStream.range(0, flow.length)
        .filter(i -> Math.abs(flow[i]) > Math.max(OF_LOCAL_SPEED * speed[i], leastSpeed * area[i]))
        .toArray();
  }

  private static double sum(double[] values, int[] elements) {
    return Arrays.stream(elements).mapToDouble(element -> values[element]).sum();
  }
}
