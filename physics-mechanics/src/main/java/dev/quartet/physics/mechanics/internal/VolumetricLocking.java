package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.OuterSurface;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Warns of volumetric locking: nearly incompressible material in elements for which no projection
 * helps.
 */
final class VolumetricLocking {
  /** These have too few nodes for even one constraint in each element. */
  private static final Set<ElementType> LOCKING =
      Set.of(ElementType.TRI3, ElementType.TET4, ElementType.WEDGE6, ElementType.PYRAMID5);

  /** So that ν = 0.45 itself passes. */
  private static final double LIMIT = VolumetricProjection.COMPRESSIBLE * (1 + 1e-9);

  /** A bonded layer that is n linear elements thick is too stiff by 1/(n² - 1): 4% for five. */
  private static final double FEWEST_LAYERS = 4.5;

  /** Bulging governs the stiffness of a bonded layer that is this many times as wide as thick. */
  private static final double WIDE = 2;

  private VolumetricLocking() {}

  static void check(Equations equations, Field displacement, Elasticity elasticity, Place place) {
    Mesh mesh = equations.domain().mesh();
    for (int region : equations.domain().regions().toArray()) {
      Expression bulk =
          equations
              .materials()
              .in(region)
              .filter(material -> material.has(Elasticity.MODULUS))
              .map(material -> elasticity.law(material).relativeBulkModulus())
              .orElse(ZERO);
      if (bulk.isConstant() && bulk.value() <= LIMIT) {
        continue;
      }
      Domain own = new Domain(mesh, other -> other == region);
      Optional<String> fault = fault(equations, displacement, own);
      if (fault.isEmpty()) {
        continue;
      }
      String name = mesh.regions().get(region).name();
      String message =
          "the region "
              + name
              + " is nearly incompressible (poissons_ratio above 0.45), and "
              + fault.get();
      if (bulk.isConstant()) {
        equations.input().warn(place, message);
      } else {
        equations
            .outputs()
            .addDiagnostic(
                formulation -> {
                  Samples values =
                      new Samples(
                          formulation.assemblyContext(),
                          Cells.elements(own.elements()),
                          PointSet.CENTRE,
                          bulk);
                  return solution ->
                      values.range(solution).max() > LIMIT
                          ? List.of(Warning.at(place, "locking in " + name, 1, message))
                          : List.of();
                });
      }
    }
  }

  /** What is wrong with a region if it is nearly incompressible, and the remedy. */
  private static Optional<String> fault(Equations equations, Field displacement, Domain region) {
    if (equations.form().isCollocated()) {
      return Optional.of(
          "collocation locks there: displacements and stresses are wrong; use method: galerkin with"
              + " mesh.order: 2");
    }
    List<ElementType> types = region.elements().mapToObj(region.mesh()::type).distinct().toList();
    Optional<ElementType> locking = types.stream().filter(LOCKING::contains).findFirst();
    if (locking.isPresent()) {
      return Optional.of(
          "its "
              + locking.get().label()
              + " elements lock: they are too stiff, and their stresses are wrong; set mesh.order:"
              + " 2");
    }
    return types.stream().anyMatch(HybridStress::suits)
            && isThinBondedLayer(equations, displacement, region)
        ? Optional.of(
            "it has too few linear elements between its bonded faces to bulge: it locks if it is"
                + " pressed or pulled; set mesh.order: 2, or use five layers or more")
        : Optional.empty();
  }

  private static boolean isThinBondedLayer(Equations equations, Field displacement, Domain region) {
    Mesh mesh = region.mesh();
    IntPredicate fixed =
        face ->
            IntStream.range(0, displacement.components())
                .allMatch(
                    axis ->
                        equations
                            .boundaries()
                            .balance(displacement.component(axis))
                            .isDirichlet(face));
    OuterSurface bonded =
        new OuterSurface(
            mesh, region.outerFaces().filter(fixed.or(face -> !equations.domain().isOuter(face))));
    double width = 0;
    for (int i = 0; i < bonded.size(); i++) {
      double size = mesh.faceCell(bonded.face(i)).size();
      double depth = mesh.cell(Faces.element(bonded.face(i))).size() / size;
      OptionalDouble thickness = bonded.thickness(i, FEWEST_LAYERS * depth);
      if (thickness.isPresent()) {
        // Each side has half of the layer's area, measured here in units of its thickness.
        width += size / Math.pow(WIDE * thickness.getAsDouble(), mesh.dimension() - 1) / 2;
      }
    }
    return width > 1;
  }
}
