package dev.quartet.verification;

import dev.quartet.formats.testing.CaseText;
import dev.quartet.formats.testing.Jacobians;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Jacobians of coupled cases against finite differences, where each property depends on the fields
 * of every subsystem.
 */
class CoupledJacobianTest {
  private static final String CASE =
      """
      parameters: {any: 2 + 0.3*sin(T + c*u - v + p + x*t + b) + 0.01*shear_rate}
      constants: {stefan_boltzmann: 1}
      mesh:
        box: {from: [1, 0], to: [2, 1], cells: [2, 2], element: quad9}
        map: [x + 0.1*y^2, y + 0.1*x^2]
      materials:
        m: {density: any, viscosity: any, specific_heat: any, heat_source: any, expansion: any, reference_temperature: any,
            conductivity: {of: any, table: [[0, 0.01], [5, 0.1]]}}
      subsystems:
        flow:
          gravity: [any, -1]
          body_force: [0, any]
          boundaries: [{where: xmin, velocity: [any, null], pressure: any}, {where: xmax, outflow: any}, {where: ymax, traction: [any, 1]}]
        heat:
          boundaries: [{where: xmin, temperature: any}, {where: xmax, heat_flux: any}, {where: ymax, convection: {coefficient: any, ambient: any}},
                       {where: ymin, radiation: {emissivity: any/4, ambient: any}}]
        radiation: {enclosures: [{region: box, emissivity: any/4}]}
        transport:
          species:
            c: {diffusivity: any/50, capacity: any, source: any, expansion: any, boundaries: [{where: xmin, value: any}]}
            b: {diffusivity: 1, source: c*b, boundaries: [{where: all, transfer: {coefficient: any, ambient: 1}}]}
      solve: {time: {end: 1, step: 1}}
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.box.element=quad9",
        "mesh.box.element=tri6",
        "geometry=axisymmetric",
        "subsystems.flow.pressure=penalty",
        "subsystems.flow.dissipation=true",
        "materials.m.mixing_length=0.1*T",
        "materials.m.porous={permeability: 1 + T, porosity: 0.5, forchheimer: 1 + c,"
            + " effective_viscosity: any, effective_capacity: any}",
        "subsystems.flow.boundaries.2={where: ymax, slip: true, shear_stress: any}",
        "subsystems.flow.boundaries.2={where: ymax, slip: true, release: true}"
      })
  void flowHeatRadiationAndSpecies(String setting) {
    Jacobians.assertMatches(CaseText.read(CASE, setting), 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "geometry=planar",
        "geometry=axisymmetric",
        "subsystems.mechanics.method=edm",
        "mesh.box.element=quad4",
        "mesh.box.element=tri6",
        "materials.m.poissons_ratio=0.47 + any/200"
      })
  void solidsCurrentsAndTissue(String setting) {
    String text =
        """
        parameters: {any: 2 + 0.3*sin(T + V*c + b + 9*displacement_x)}
        constants: {faraday_constant: 1, gas_constant: 1, absolute_zero: -1}
        mesh: {box: {from: [1, 0], to: [2, 1], cells: [2, 2], element: quad9}}
        materials:
          m: {density: any, specific_heat: 1, conductivity: any, electrical_conductivity: any, youngs_modulus: any, poissons_ratio: any/9,
              linear_expansion: any, damping: any, stiffness_damping: any}
        subsystems:
          heat: {}
          electric: {source: c, boundaries: {where: xmin, leakage: {coefficient: any, ambient: 1}}}
          mechanics: {inertia: true, body_force: [any, 0], boundaries: [{where: xmin, displacement: [0, 0]}, {where: xmax, pressure: any}]}
          transport:
            compartments:
              blood: {kind: vessel, fraction: any/9, diameter: 1, flow: {viscosity: any, filtration: any, boundaries: {where: xmin, pressure: 1}}}
              extracellular: {flow: {hydraulic_conductivity: any}}
            species:
              b: {in: blood, diffusivity: any, adhesion: {attachment: any}}
              c: {diffusivity: any, charge: 1, exchange: {from: b, permeability: any/90, uptake: any}, growth: {rate: any, limit: 1},
                  migration: {towards: b, sensitivity: any}}
        solve: {time: {end: 1, step: 1}}
        """;
    Jacobians.assertMatches(CaseText.read(text, setting), 0.02);
  }
}
