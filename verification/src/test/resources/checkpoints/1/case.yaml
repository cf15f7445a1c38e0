# The checkpoint beside this file is the last one of a run with --set solve.time.end=0.025.
constants: {stefan_boltzmann: 1}
mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad9}}
materials:
  air: {density: 1, viscosity: 0.71, conductivity: 1, specific_heat: 1 + T/2, expansion: 3000, emissivity: 0.5}
subsystems:
  flow: {gravity: [0, -1]}
  heat: {initial: 1, boundaries: [{where: xmin, temperature: 2 + 0.5*sin(60*t)}, {where: xmax, temperature: 1}]}
  radiation: {enclosures: [{region: box}]}
  transport: {species: {c: {diffusivity: 0.1, initial: x}}}
solve: {scheme: iterated, reuse: 1, time: {end: 0.05, step: 0.005}}
monitors: {wall: {heat_flow: xmin}}
