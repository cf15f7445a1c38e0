mesh:
  box: {from: [0, 0, 0], to: [1, 1, 1], cells: [20, 20, 20], element: hex8}
  map: [x, y, z]
materials:
  block: {conductivity: 1, density: 1, specific_heat: 1, heat_source: 1}
subsystems:
  heat:
    boundaries:
      - {where: all, heat_flux: "exp(-x^2)*cos(t)"}
      - {where: zmin, temperature: 0}
solve:
  - {tolerance: 1.0e-4}
  - time: {end: 0.004, step: 0.001}
output: {fields: false}
monitors:
  square: {integral: T^2}
  level: {mean: T}
