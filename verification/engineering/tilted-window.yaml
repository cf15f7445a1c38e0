# Air in a side-heated square at Ra 1e5, turned by 30 degrees together with gravity, and moved. De Vahl Davis's Nu is 4.52.
# expect: nusselt = 4.52 +- 1.5%
parameters: {a: pi/6, k: 1.85e-5*1006/0.71, dT: 1.0e+5*1.85e-5*k*300/(9.81*1.18^2*1006*0.05^3)}
mesh: {file: square.msh, map: [10 + x*cos(a) - y*sin(a), x*sin(a) + y*cos(a) - 5]}
materials:
  air: {density: 1.18, viscosity: 1.85e-5, conductivity: k, specific_heat: 1006, expansion: 1/300, reference_temperature: 300}
subsystems:
  flow: {gravity: [9.81*sin(a), -9.81*cos(a)]}
  heat: {boundaries: [{where: hot, temperature: 300 + dT/2}, {where: cold, temperature: 300 - dT/2}]}
monitors:
  nusselt: {heat_flow: hot, scale: 1/(k*dT)}
