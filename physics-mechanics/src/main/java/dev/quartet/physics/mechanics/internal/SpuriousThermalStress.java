package dev.quartet.physics.mechanics.internal;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;
import java.util.Optional;

/**
 * Warns where linear elements cannot represent the thermal strain. A temperature gradient needs a
 * quadratic displacement, so they have a stress of about E α (T - its mean in the element) even in
 * a free body. That is compared with the stress, as root mean squares over each region.
 */
final class SpuriousThermalStress implements Diagnostic {
  /**
   * The estimate may be this share of the stress. It is about 1 in a free body, and under 0.05 in a
   * clamped one with ten elements along the gradient.
   */
  private static final double LARGEST_SHARE = 0.2;

  /** A stress below this share of the estimate shows that the elements do follow. */
  private static final double NO_STRESS = 0.01;

  /** A variation below this share of the thermal strain may be the error of the heat's solver. */
  private static final double UNIFORM = 1e-5;

  /** A strain below this is rounding error, as in a body at its reference temperature. */
  private static final double NO_STRAIN = 1e-10;

  private record Region(String name, Integrals squares) {}

  private final List<Region> regions;
  private final Place place;

  private SpuriousThermalStress(List<Region> regions, Place place) {
    this.regions = regions;
    this.place = place;
  }

  static void check(Equations equations, Elasticity elasticity, Tensor stress, Place place) {
    Mesh mesh = equations.domain().mesh();
    Cells linear = equations.elements().where(element -> isAffected(mesh.type(element)));
    if (linear.size() == 0
        || equations.materials().within(equations.domain()).noneMatch(Elasticity::expands)) {
      return;
    }
    Tensor thermal = elasticity.thermalStrain();
    ElementMeans means = new ElementMeans(equations.materials().section());
    Tensor varying = Tensor.of(3, 3, (i, j) -> means.centred(thermal.get(i, j)));
    Expression stiffness = elasticity.modulus().squared();
    Expression[] squares = {
      Expression.ONE,
      stress.contract(stress),
      varying.contract(varying).times(stiffness).times(1.0 / 3),
      thermal
          .contract(thermal)
          .times(UNIFORM * UNIFORM / 3)
          .plus(Expression.constant(NO_STRAIN * NO_STRAIN))
          .times(stiffness)
    };
    equations
        .outputs()
        .addDiagnostic(
            formulation -> {
              AssemblyContext assemblyContext = formulation.assemblyContext();
              return new SpuriousThermalStress(
                  linear
                      .regions(mesh)
                      .mapToObj(
                          region ->
                              new Region(
                                  mesh.regions().get(region).name(),
                                  new Integrals(
                                      assemblyContext,
                                      linear.where(element -> mesh.region(element) == region),
                                      PointSet.GAUSS,
                                      squares)))
                      .toList(),
                  place);
            });
  }

  private static boolean isAffected(ElementType type) {
    return type.order() == 1 && !HybridStress.suits(type);
  }

  /** A transient passes through steep gradients as it starts. */
  @Override
  public boolean isForResultsOnly() {
    return true;
  }

  @Override
  public List<Warning> examine(State solution) {
    return regions.stream().flatMap(region -> examine(region, solution).stream()).toList();
  }

  private Optional<Warning> examine(Region region, State solution) {
    double[] sums = region.squares.at(solution);
    double stress = Math.sqrt(sums[1] / sums[0]);
    double estimate = Math.sqrt(sums[2] / sums[0]);
    double noise = Math.sqrt(sums[3] / sums[0]);
    if (!(estimate > noise && estimate > LARGEST_SHARE * stress && stress > NO_STRESS * estimate)) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.at(
            place,
            "spurious thermal stress in " + region.name,
            estimate,
            "much of the stress in the region "
                + region.name
                + " may be spurious: linear elements cannot follow the change of temperature across"
                + " each of them, which gives an error of about "
                + Numbers.rounded(estimate, 2)
                + " in a stress of "
                + Numbers.rounded(stress, 2)
                + " (root mean squares); set mesh.order: 2"));
  }
}
