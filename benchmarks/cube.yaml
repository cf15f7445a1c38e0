# The side-heated cube at Ra 1e5. Tric, Labrosse and Betrouni give a Nusselt number of 4.337.
parameters: {n: 24, Ra: 1.0e+5}
mesh:
  box: {from: [0, 0, 0], to: [1, 1, 1], cells: [n, n, n], element: hex27}
  map: ["x - 0.08*sin(2*pi*x)", "y - 0.08*sin(2*pi*y)", "z - 0.08*sin(2*pi*z)"]
materials:
  air: {density: 1, viscosity: 0.71, conductivity: 1, specific_heat: 1, expansion: 0.71*Ra, reference_temperature: 0.5}
subsystems:
  flow: {gravity: [0, 0, -1]}
  heat:
    boundaries:
      - {where: xmin, temperature: 1}
      - {where: xmax, temperature: 0}
output: {fields: false}
monitors:
  nusselt: {heat_flow: xmin}
