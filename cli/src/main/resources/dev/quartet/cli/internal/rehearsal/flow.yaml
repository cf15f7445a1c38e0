parameters: {Ra: 100}
mesh:
  box: {from: [0, 0], to: [1, 1], cells: [4, 4], element: tri6}
materials:
  air: {density: 1, viscosity: 1, conductivity: 1, specific_heat: 1, expansion: Ra, reference_temperature: 0.5}
subsystems:
  flow: {gravity: [0, -1]}
  heat:
    initial: 1 - x
    boundaries:
      - {where: xmin, temperature: 1}
      - {where: xmax, convection: {coefficient: 10, ambient: 0}}
  transport:
    species:
      salt: {diffusivity: 1, boundaries: [{where: ymin, value: 1}]}
solve:
  - continuation: {parameter: Ra, values: [10, 30, 100]}
  - {scheme: iterated, time: {end: 0.1, tolerance: 0.01}}
monitors:
  nusselt: {heat_flow: xmin}
  middle: {probe: T, at: [0.5, 0.5]}
  fastest: {max: u}
