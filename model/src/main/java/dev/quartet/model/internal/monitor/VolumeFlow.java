package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The monitors of the flow through a boundary: its rate, and a mean that is weighted by it. */
final class VolumeFlow {
  private VolumeFlow() {}

  /** {@code into} names the regions that count as inside, for a surface within the fluid. */
  static ToDoubleFunction<State> rate(
      Formulation formulation, int[] faces, Optional<List<Name>> into, Place place) {
    Domain domain = formulation.domain();
    if (into.isPresent() && Arrays.stream(faces).allMatch(domain::isOuter)) {
      throw place.error(
          "into has no effect, since the boundary does not cut through the subsystem; remove it");
    }
    Optional<BitSet> inside = into.map(names -> NamedParts.regions(domain.mesh(), names));
    Integrals integrals =
        integrals(
            formulation,
            fromInside(domain, Arrays.stream(faces), inside, place),
            place,
            Expression.ONE);
    return state -> integrals.at(state)[0];
  }

  /** It is NaN while nothing flows. */
  static ToDoubleFunction<State> bulkMean(
      Formulation formulation, Expression value, Cells over, Place place) {
    if (over.kind() != Cells.Kind.FACES) {
      throw place.error("bulk needs a boundary that the fluid crosses, and not a region");
    }
    Integrals integrals =
        integrals(
            formulation,
            fromInside(formulation.domain(), over.faces(), Optional.empty(), place),
            place,
            value);
    return state -> {
      double[] sums = integrals.at(state);
      return sums[0] / sums[1];
    };
  }

  /** The integrals of the value times the inward velocity, and of that velocity. */
  private static Integrals integrals(
      Formulation formulation, Cells faces, Place place, Expression value) {
    Calculus calculus = formulation.assemblyContext().calculus();
    Vec velocity =
        Vec.of(
            calculus.dimension(),
            axis -> new Variable("uvw".substring(axis, axis + 1), place).of());
    Expression inward =
        Expression.select(
            formulation.presence(), velocity.dot(calculus.normal()).negated(), Expression.ZERO);
    formulation.observe(
        new WeakForm.Term(faces, inward.times(value).plus(inward)), PointSet.FINE_GAUSS);
    return new Integrals(
        formulation.assemblyContext(), faces, PointSet.FINE_GAUSS, inward.times(value), inward);
  }

  /** Each face as seen from the inside, which by default is the later of the two regions at it. */
  private static Cells fromInside(
      Domain domain, IntStream faces, Optional<BitSet> inside, Place place) {
    Mesh mesh = domain.mesh();
    return Cells.faces(
        faces
            .filter(face -> !Faces.isNode(face))
            .map(
                face -> {
                  if (domain.isOuter(face)) {
                    return face;
                  }
                  int opposite = mesh.topology().opposite(face);
                  int own = mesh.region(Faces.element(face));
                  int other = mesh.region(Faces.element(opposite));
                  if (inside
                      .map(regions -> regions.get(own) == regions.get(other))
                      .orElse(own == other)) {
                    throw place.error(
                        "the surface lies within the subsystem, and has no clear inside; it must"
                            + " lie between two regions");
                  }
                  return inside.map(regions -> regions.get(own)).orElse(own > other)
                      ? face
                      : opposite;
                }));
  }
}
