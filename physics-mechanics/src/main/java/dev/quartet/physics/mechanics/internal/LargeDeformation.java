package dev.quartet.physics.mechanics.internal;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Warns of a solution that the theory of small strains and rotations does not describe. */
final class LargeDeformation implements Diagnostic {
  /** The neglected terms are, relative to those kept, about as large as the strain. */
  private static final double LARGEST_STRAIN = 0.05;

  /** In radians. The linear theory then lengthens a line that only turns by 2%. */
  private static final double LARGEST_ROTATION = 0.2;

  /** The share of a region's volume that may exceed a limit, as at a corner or a point load. */
  private static final double LOCAL = 0.02;

  /** The energy of the neglected membrane strain, as a share of the energy that is kept. */
  private static final double LARGEST_STIFFENING = 0.05;

  private final Formulation formulation;
  private final Field displacement;
  private final RigidBodyCheck supports;
  private final Place place;
  private final Samples strains;
  private final Samples rotations;
  private final Integrals energies;

  LargeDeformation(
      Formulation formulation,
      Field displacement,
      Tensor stress,
      Expression modulus,
      RigidBodyCheck supports,
      Place place) {
    this.formulation = formulation;
    this.displacement = displacement;
    this.supports = supports;
    this.place = place;
    AssemblyContext assemblyContext = formulation.assemblyContext();
    Tensor strain = assemblyContext.calculus().symmetricGrad(displacement.vector());

    Expression rotation =
        assemblyContext.calculus().curl(displacement.vector()).length().times(0.5);
    strains =
        new Samples(
            assemblyContext,
            formulation.elements(),
            PointSet.CENTRE,
            strain.contract(strain).sqrt());
    rotations = new Samples(assemblyContext, formulation.elements(), PointSet.CENTRE, rotation);
    energies =
        new Integrals(
            assemblyContext,
            formulation.elements(),
            PointSet.GAUSS,
            rotation.squared().times(0.5).squared().times(modulus),
            stress.contract(stress).over(modulus));
  }

  @Override
  public List<Warning> examine(State solution) {
    return Stream.of(
            exceeding("strain", strains.perElement(solution), LARGEST_STRAIN),
            exceeding("rotation", rotations.perElement(solution), LARGEST_ROTATION),
            stiffening(solution))
        .flatMap(Optional::stream)
        .limit(1)
        .toList();
  }

  private Optional<Warning> exceeding(String what, double[] values, double limit) {
    Domain domain = formulation.domain();
    Mesh mesh = domain.mesh();
    if (domain.elements().noneMatch(element -> values[element] > limit)) {
      return Optional.empty();
    }
    double[] surplus = new double[mesh.regions().size()];
    domain
        .elements()
        .forEach(
            element ->
                surplus[mesh.region(element)] +=
                    mesh.cell(element).size() * ((values[element] > limit ? 1 : 0) - LOCAL));
    return domain
        .elements()
        .filter(element -> surplus[mesh.region(element)] > 0)
        .boxed()
        .max(Comparator.comparingDouble(element -> values[element]))
        .map(
            worst ->
                warning(
                    1 + values[worst] / limit,
                    "the "
                        + what
                        + " reaches "
                        + Numbers.rounded(values[worst], 2)
                        + " at "
                        + Points.describe(mesh.cell(worst).centre())
                        + " (region "
                        + mesh.regions().get(mesh.region(worst)).name()
                        + "), which is too large for the model: it is linear, and is valid up to"
                        + " about "
                        + Numbers.brief(limit)));
  }

  /** A beam or plate between fixed supports must stretch to deflect, even at small rotations. */
  private Optional<Warning> stiffening(State solution) {
    double[] sums = energies.at(solution);
    if (!(sums[0] > LARGEST_STIFFENING * sums[1])) {
      return Optional.empty();
    }
    int first = formulation.offset(displacement);
    int size = displacement.components();
    int node =
        displacement
            .space()
            .node(
                IntStream.range(0, displacement.space().size())
                    .boxed()
                    .max(
                        Comparator.comparingDouble(
                            index ->
                                Points.length(
                                    solution
                                        .current()
                                        .slice(first + size * index, size)
                                        .toArray())))
                    .orElseThrow());
    return supports.areOnBothSidesOf(node)
        ? Optional.of(
            warning(
                1,
                "the deflection at "
                    + Points.describe(formulation.domain().mesh().point(node))
                    + " is too large for the model: it is linear, and neglects the membrane strain"
                    + " that stiffens a thin part between fixed supports"))
        : Optional.empty();
  }

  private Warning warning(double severity, String cause) {
    return Warning.at(
        place,
        "large deformation",
        severity,
        cause + "; check the loads, moduli and units, or use a code for large deformations");
  }
}
