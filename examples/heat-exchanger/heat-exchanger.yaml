# Hot water at Re 31,000 in a steel tube, and cold water at Re 10,600 around it. Gnielinski's correlation on each side gives
# an NTU of 0.272, and so 11,210 W.
# expect: given = 11210 +- 5%
# expect: taken = 11210 +- 5%
title: A turbulent double-pipe heat exchanger in counterflow
geometry: axisymmetric
parameters: {hot_flow: 2.0e-4, cold_flow: 5.0e-4}   # cubic metres per second
mesh: {file: heat-exchanger.msh, order: 1}
materials:
  hot_water: {regions: tube, density: 978, viscosity: 4.0e-4, conductivity: 0.66, specific_heat: 4190}
  cold_water: {regions: annulus, density: 998, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4182}
  steel: {conductivity: 16}
subsystems:
  flow:
    turbulence: sst
    boundaries:
      - {where: hot_in, flow_rate: hot_flow}
      - {where: cold_in, flow_rate: cold_flow}
      - {where: [hot_out, cold_out], outflow: 0}
  heat:
    boundaries:
      - {where: hot_in, inflow_temperature: 348.15}
      - {where: cold_in, inflow_temperature: 288.15}
monitors:
  hot_outlet: {bulk: T, over: hot_out}
  cold_outlet: {bulk: T, over: cold_out}
  given: {bulk: 978*4190*hot_flow*(348.15 - T), over: hot_out}
  taken: {bulk: 998*4182*cold_flow*(T - 288.15), over: cold_out}
  largest_y_plus: {max: y_plus}
