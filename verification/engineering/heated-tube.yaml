# Water at Re 40 in a tube of 2 mm with a uniform flux. Developed flow has Nu = 48/11, and Hagen and Poiseuille's 160 Pa/m.
# expect: nusselt = 4.364 +- 0.5%
# expect: gradient = 160 +- 0.5%
# expect: carried = 1 +- 0.1%
geometry: axisymmetric
parameters: {U: 0.02, R: 0.001, q: 1.0e+4, rise: 2*q/(998*4182*U*R)}
mesh: tube.msh
materials:
  water: {density: 998, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4182}
subsystems:
  flow: {boundaries: [{where: inlet, velocity: [0, U]}, {where: outlet, outflow: 0}]}
  heat: {boundaries: [{where: inlet, inflow_temperature: 20}, {where: wall, heat_flux: q}]}
monitors:
  nusselt: {probe: q*2*R/0.6/(T - 20 - rise*y), at: [0.001, 0.075]}
  gradient: {probe: p/0.04, at: [0, 0.04]}
  carried: {integral: v*(T - 20)/(U*pi*R^2*rise*0.08), over: outlet}
