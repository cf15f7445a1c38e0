# Turbulent natural convection of air at Ra 8.4e5, on the width. peers/tall-cavity.py solves it on the same mesh.
title: A tall cavity with a hot and a cold side
parameters: {W: 0.076, H: 2.18, dT: 19.6, s: 2.5}
mesh:
  box: {from: [-1, -1], to: [1, 1], cells: [40, 80], element: quad4}
  map:
    - "W/2*if(x < 0, -1, 1)*(1 - (exp(s*(1 - abs(x))) - 1)/(exp(s) - 1))"
    - "H/2*if(y < 0, -1, 1)*(1 - (exp(s*(1 - abs(y))) - 1)/(exp(s) - 1))"
  order: 1
materials:
  air: {density: 1.185, viscosity: 1.84e-5, conductivity: 0.026, specific_heat: 1006, expansion: 1/298, reference_temperature: 298}
subsystems:
  flow: {turbulence: sst, gravity: [0, -9.81]}
  heat:
    boundaries:
      - {where: xmin, temperature: 298 - dT/2}
      - {where: xmax, temperature: 298 + dT/2}
output: {fields: false}
monitors:
  nusselt: {heat_flow: xmax, scale: W/(H*0.026*dT)}
