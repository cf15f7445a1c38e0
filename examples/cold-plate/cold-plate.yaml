# Laminar water at Re 285 in a milled channel. It carries off all the power, so it leaves 4.792 K warmer.
# expect: outlet = 297.942 +- 0.005
title: A water-cooled plate under a power module
parameters: {flow: 1.0e-6, power: 20}   # cubic metres per second, and watts
mesh: {file: cold-plate.msh, scale: 0.001}
materials:
  water: {density: 998, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4182}
  aluminium: {conductivity: 167}
subsystems:
  flow:
    boundaries:
      - {where: inlet, flow_rate: flow}
      - {where: outlet, outflow: 0}
  heat:
    boundaries:
      - {where: inlet, inflow_temperature: 293.15}
      - {where: top, heat_flux: power/(0.045*0.03)}
monitors:
  hottest: {max: T}
  outlet: {bulk: T, over: outlet}
  pressure_drop: {mean: p, over: inlet}
