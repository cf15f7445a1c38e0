package dev.quartet.physics.flow.internal;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.BitSet;
import java.util.List;

/**
 * Warns of buoyancy that is measured from the default temperature of 0 in a fluid that is far from
 * it. In a closed body that only shifts the pressure, but at an outlet it drives a flow.
 */
final class ReferenceTemperatureCheck implements Diagnostic {
  /** The share of the range of temperature by which 0 may lie outside it. */
  private static final double TOLERANCE = 0.25;

  private final Place place;
  private final Samples temperatures;

  private ReferenceTemperatureCheck(Formulation formulation, Place place, Cells fluid) {
    this.place = place;
    temperatures =
        new Samples(
            formulation.assemblyContext(), fluid, PointSet.NODES, new Variable("T", place).of());
  }

  /** For a flow with gravity that has an outlet. */
  static void addTo(Equations equations) {
    Materials materials = equations.materials();
    Mesh mesh = equations.domain().mesh();
    BitSet regions = new BitSet();
    equations
        .domain()
        .regions()
        .filter(
            region ->
                materials
                        .in(region)
                        .flatMap(material -> material.find(Buoyancy.EXPANSION))
                        .filter(expansion -> !expansion.is(0))
                        .isPresent()
                    && !materials.has(Materials.REFERENCE_TEMPERATURE, region)
                    && equations
                        .context()
                        .coupledFields()
                        .field(StandardFields.TEMPERATURE, region)
                        .isPresent())
        .forEach(regions::set);
    if (!regions.isEmpty()) {
      Place place = materials.in(regions.nextSetBit(0)).orElseThrow().place();
      Cells fluid = equations.elements().where(element -> regions.get(mesh.region(element)));
      equations
          .outputs()
          .addDiagnostic(formulation -> new ReferenceTemperatureCheck(formulation, place, fluid));
    }
  }

  @Override
  public boolean isForResultsOnly() {
    return true;
  }

  @Override
  public List<Warning> examine(State solution) {
    Samples.Range range = temperatures.range(solution);
    double distance = Math.max(range.min(), -range.max());
    if (!(distance > TOLERANCE * (range.max() - range.min()))) {
      return List.of();
    }
    return List.of(
        Warning.at(
            place,
            "reference_temperature",
            distance,
            "has no reference_temperature, so the fluid beyond each outlet counts as being at 0,"
                + " while that inside is between "
                + Numbers.rounded(range.min(), 4)
                + " and "
                + Numbers.rounded(range.max(), 4)
                + ". The difference in weight drives a flow; set reference_temperature to the"
                + " temperature outside"));
  }
}
