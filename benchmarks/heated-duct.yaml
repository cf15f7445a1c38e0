# Turbulent water at Re 30,000 in a square duct of steel that is heated from below. Half is modelled.
# peers/heated-duct.py solves it on the same mesh.
title: Conjugate heat transfer in a turbulent duct
parameters: {U: 3, q: 1.0e+5}
mesh:
  box: {from: [0, -0.002, 0], to: [0.4, 0.01, 0.007], cells: [50, 24, 14], element: hex8}
  order: 1
  regions: {water: y > 0 and z < 0.005, steel: y < 0 or z > 0.005}
  boundaries:
    inlet: x < 1e-9 and y > 0 and z < 0.005
    outlet: x > 0.4 - 1e-9 and y > 0 and z < 0.005
    middle: z < 1e-9 and y > 0
materials:
  water: {density: 1000, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4200}
  steel: {conductivity: 16}
subsystems:
  flow:
    turbulence: sst
    boundaries:
      - {where: inlet, velocity: [U, 0, 0], turbulence_intensity: 0.05, turbulence_length: 7.0e-4}
      - {where: outlet, outflow: 0}
      - {where: middle, slip: true}
  heat:
    boundaries:
      - {where: inlet, inflow_temperature: 300}
      - {where: ymin, heat_flux: q}
output: {fields: false}
monitors:
  pressure_drop: {mean: p, over: inlet}
  steel_warming: {mean: T - 300, over: steel}
  water_warming: {bulk: T - 300, over: outlet}
