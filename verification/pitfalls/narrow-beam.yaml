# A Gaussian of 10 W that is narrower than a cell.
# warn: heat_flux zmax narrower
parameters: {w: 0.0002, x0: 0.01, y0: 0.01}
mesh:
  box: {from: [0, 0, 0], to: [0.02, 0.02, 0.004], cells: [20, 20, 4]}
materials:
  steel: {conductivity: 30}
subsystems:
  heat:
    boundaries:
      - {where: zmin, temperature: 300}
      - {where: zmax, heat_flux: 2*10/(pi*w^2)*exp(-2*((x - x0)^2 + (y - y0)^2)/w^2)}
monitors:
  power: {heat_flow: zmax}
