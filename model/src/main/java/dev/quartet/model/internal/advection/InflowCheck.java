package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Warns of fluid that enters through a face where the case does not say what it brings. */
final class InflowCheck implements Diagnostic {
  /** The share of all inflow that may enter through such faces without a warning. */
  private static final double TOLERANCE = 0.01;

  /** An inflow below this share of the speed along a boundary, or inside the mesh, is roundoff. */
  private static final double OF_SPEED = 1e-3;

  private record Opening(String name, Integrals inflow, Integrals speed) {}

  private final List<Opening> unspecified = new ArrayList<>();
  private final Integrals allInflow;
  private final Integrals speedInside;
  private final Place place;
  private final String field;
  private final String remedy;

  InflowCheck(
      Formulation formulation,
      AdvectionDiffusion equation,
      FlowRegion region,
      IntPredicate isUnspecified,
      Place place,
      String remedy) {
    this.place = place;
    this.remedy = remedy;
    field = equation.unknown().name();
    AssemblyContext assemblyContext = formulation.assemblyContext();
    Balance balance = formulation.balance(equation.unknown());
    Expression inward =
        equation
            .advectingVelocity()
            .inflow(assemblyContext.calculus())
            .times(formulation.presence());
    Expression speed = equation.advectingVelocity().provided().length();
    Map<String, IntList> groups = new LinkedHashMap<>();
    region
        .openings()
        .filter(isUnspecified)
        .forEach(
            face -> groups.computeIfAbsent(balance.nameOf(face), name -> new IntList()).add(face));
    groups.forEach(
        (name, faces) -> {
          Cells cells = Cells.faces(Arrays.stream(faces.toArray()));
          unspecified.add(
              new Opening(
                  name,
                  new Integrals(assemblyContext, cells, PointSet.GAUSS, inward),
                  new Integrals(assemblyContext, cells, PointSet.GAUSS, speed)));
        });
    allInflow =
        new Integrals(
            assemblyContext,
            Cells.faces(region.openings()),
            PointSet.GAUSS,
            Arithmetic.MAX.of(inward, Expression.ZERO));
    speedInside =
        new Integrals(
            assemblyContext,
            Cells.elements(region.domain().elements()),
            PointSet.GAUSS,
            speed.times(1 / assemblyContext.mesh().extent().diagonal()));
  }

  @Override
  public List<Warning> examine(State solution) {
    List<Warning> warnings = new ArrayList<>();
    for (Opening opening : unspecified) {
      // Face by face, since a velocity along a curved wall enters and leaves each flat face.
      double inflow =
          Arrays.stream(opening.inflow.perElement(solution)).filter(each -> each > 0).sum();
      if (inflow > OF_SPEED * opening.speed.at(solution)[0]
          && inflow > OF_SPEED * speedInside.at(solution)[0]) {
        double share = inflow / allInflow.at(solution)[0];
        if (share > TOLERANCE) {
          warnings.add(
              Warning.at(
                  place,
                  "inflow of " + field + " through " + opening.name,
                  share,
                  Math.round(100 * share)
                      + "% of the inflow enters through "
                      + opening.name
                      + ", which has no value of "
                      + field
                      + ". What enters there takes the value inside, which is seldom meant; give"
                      + " that boundary an "
                      + remedy));
        }
      }
    }
    return warnings;
  }
}
