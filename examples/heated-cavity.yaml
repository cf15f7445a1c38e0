# Air in a square box, heated from the left and cooled from the right. De Vahl Davis's benchmark:
# at this Rayleigh number the grid-converged Nusselt number is 4.52164.
# expect: nusselt = 4.52164 +- 0.1%
title: Heated cavity
parameters: {Ra: 1.0e+5, Pr: 0.71}
mesh:
  box: {from: [0, 0], to: [1, 1], cells: [32, 32], element: quad9}
materials:
  air: {density: 1, viscosity: Pr, conductivity: 1, specific_heat: 1, expansion: Ra*Pr, reference_temperature: 0.5}
subsystems:
  flow: {gravity: [0, -1]}
  heat:
    boundaries:
      - {where: xmin, temperature: 1}
      - {where: xmax, temperature: 0}
monitors:
  nusselt: {heat_flow: xmin}
