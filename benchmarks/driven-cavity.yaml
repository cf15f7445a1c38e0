title: A cavity whose hot wall swings, for resilience.py
mesh: {box: {from: [0, 0], to: [1, 1], cells: [12, 12], element: quad9}}
materials:
  air: {density: 1, viscosity: 0.71, conductivity: 1, specific_heat: 1, expansion: 7100, reference_temperature: 0.5}
subsystems:
  flow: {gravity: [0, -1]}
  heat: {initial: 0.5, boundaries: [{where: xmin, temperature: 1 + 0.5*sin(60*t)}, {where: xmax, temperature: 0}]}
solve: {time: {end: 0.4, step: 0.001}}
output: {every: 50}
monitors: {wall: {heat_flow: xmin}, speed: {mean: u^2 + v^2}}
