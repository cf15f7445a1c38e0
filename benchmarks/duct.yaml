title: Laminar flow with heat through a square duct, on linear elements
parameters: {n: 20, Re: 200}
mesh:
  box: {from: [0, 0, 0], to: [8, 1, 1], cells: [4*n, n, n], element: hex8}
  order: 1
materials:
  air: {density: 1, viscosity: 1/Re, conductivity: 1/(0.71*Re), specific_heat: 1}
subsystems:
  flow: {boundaries: [{where: xmin, flow_rate: 1}, {where: xmax, outflow: 0}]}
  heat: {boundaries: [{where: xmin, inflow_temperature: 0}, {where: [ymin, ymax, zmin, zmax], temperature: 1}]}
solve: {tolerance: 1.0e-5}
output: {fields: false}
monitors:
  friction_times_reynolds: {mean: 2*p*Re/8, over: xmin}   # 56.91 in a developed flow
  outlet: {bulk: T, over: xmax}
