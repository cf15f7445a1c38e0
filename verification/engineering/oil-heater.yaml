# Oil whose viscosity and specific heat come from tables. By hand, 2 W raise 0.137 g/s from 20 C to a mean of 27.7 C.
# expect: carried = 2 +- 0.1%
# expect: coldest >= 19.5
geometry: axisymmetric
mesh: tube.msh
materials:
  oil:
    density: 870
    conductivity: 0.14
    viscosity: {of: T, table: [[20, 0.2], [40, 0.07], [60, 0.03], [80, 0.015], [100, 0.009]]}
    specific_heat: {of: T, table: [[20, 1880], [100, 2200]]}
subsystems:
  heat: {boundaries: [{where: inlet, inflow_temperature: 20}, {where: wall, heat_flux: 2/(2*pi*0.001*0.08)}]}
  flow: {boundaries: [{where: inlet, velocity: [0, 0.05]}, {where: outlet, outflow: 0}]}
monitors:
  carried: {integral: 870*v*(1880*(T - 20) + 2*(T - 20)^2), over: outlet}
  coldest: {min: T}
