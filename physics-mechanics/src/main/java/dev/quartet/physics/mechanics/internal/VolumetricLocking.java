package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.List;
import java.util.Set;

/** Warns of nearly incompressible material in elements for which no projection helps. */
final class VolumetricLocking {
  /** These have too few nodes for even one constraint in each element. */
  private static final Set<ElementType> LOCKING =
      Set.of(ElementType.TRI3, ElementType.TET4, ElementType.WEDGE6, ElementType.PYRAMID5);

  /** So that ν = 0.45 itself passes. */
  private static final double LIMIT = VolumetricProjection.COMPRESSIBLE * (1 + 1e-9);

  private VolumetricLocking() {}

  static void check(Equations equations, Elasticity elasticity, Place place) {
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
      Cells cells =
          equations
              .elements()
              .where(
                  element ->
                      mesh.region(element) == region
                          && (equations.isCollocated() || LOCKING.contains(mesh.type(element))));
      if (cells.size() == 0) {
        continue;
      }
      String name = mesh.regions().get(region).name();
      String message =
          "the region "
              + name
              + " is nearly incompressible (poissons_ratio above 0.45), and "
              + (equations.isCollocated()
                  ? "collocation locks there: displacements and stresses are wrong; use method:"
                      + " galerkin with mesh.order: 2"
                  : "its "
                      + mesh.type(cells.elements().findFirst().orElseThrow()).label()
                      + " elements lock: they are too stiff, and their stresses are wrong; set"
                      + " mesh.order: 2");
      if (bulk.isConstant()) {
        equations.warn(place, message);
      } else {
        equations.addDiagnostic(
            formulation -> {
              Samples values = new Samples(formulation.setting(), cells, Placement.CENTRE, bulk);
              return solution ->
                  values.range(solution).max() > LIMIT
                      ? List.of(Warning.at(place, "locking in " + name, 1, message))
                      : List.of();
            });
      }
    }
  }
}
