# A wire in air at Re 20. Churchill and Bernstein's correlation gives Nu = 2.46; the drag coefficient of a cylinder is 2.05.
# expect: nusselt = 2.46 +- 3%
# expect: drag = 2.05 +- 3%
# expect: coldest >= 299.5
parameters: {U: 20*1.85e-5/(1.18*0.001)}
mesh: wire.msh
materials:
  air: {density: 1.18, viscosity: 1.85e-5, conductivity: 0.0262, specific_heat: 1006}
subsystems:
  flow: {boundaries: [{where: inlet, velocity: [U, 0]}, {where: sides, slip: true}, {where: outlet, outflow: 0}]}
  heat: {boundaries: [{where: inlet, inflow_temperature: 300}, {where: wire, temperature: 350}]}
monitors:
  nusselt: {heat_flow: wire, scale: 2/(pi*0.0262*50)}
  drag: {force: wire, component: x, scale: 2/(0.5*1.18*U^2*0.001)}
  coldest: {min: T}
