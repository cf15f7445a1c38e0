# A torch goes once round a circle on an insulated steel plate, and melts a track. The plate keeps all of its 3000 W for 10 s.
# expect: held = 30000 +- 0.5%
# expect: melt >= 1e-8
title: Moving torch
parameters:
  power: 3000
  radius: 0.004
  off_centre: (x - 0.015*cos(pi*t/5))^2 + (y - 0.015*sin(pi*t/5))^2
mesh:
  box: {from: [-0.03, -0.03, 0], to: [0.03, 0.03, 0.005], cells: [24, 24, 3], element: hex8}
materials:
  steel: {conductivity: 30, density: 7800, specific_heat: 600, latent_heat: 2.5e+5, solidus: 1450, liquidus: 1500}
subsystems:
  heat:
    initial: 20
    lumped: true
    quadrature: 4
    boundaries:
      - {where: zmax, heat_flux: power/(pi*radius^2)*exp(-off_centre/radius^2)}
solve:
  time: {end: 10, step: 0.1, method: bdf2}
output: {every: 5}
monitors:
  peak: {max: T}
  melt: {integral: liquid_fraction}
  held: {integral: 7800*(600*(T - 20) + 2.5e+5*liquid_fraction)}
