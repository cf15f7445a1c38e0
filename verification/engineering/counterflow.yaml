# A balanced counterflow exchanger of water and steel. With Nu = 5.385 on each side, NTU = 0.944 and the effectiveness is 0.486; entrance regions add a little.
# expect: gained = 0.486 +- 4%
# expect: lost = 0.486 +- 4%
# expect: net = 0 +- 1e-4
parameters: {U: 0.01}
mesh:
  file: exchanger.msh
  boundaries: {cold_in: x < 1e-9 and y < 0.001, cold_out: x > 0.05 - 1e-9 and y < 0.001, hot_in: x > 0.05 - 1e-9 and y > 0.0015, hot_out: x < 1e-9 and y > 0.0015}
materials:
  water: {regions: [hot, cold], density: 998, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4182}
  plate: {conductivity: 16}
subsystems:
  flow: {boundaries: [{where: cold_in, velocity: [U, 0]}, {where: hot_in, velocity: [-U, 0]}, {where: [cold_out, hot_out], outflow: 0}]}
  heat: {boundaries: [{where: left, inflow_temperature: 20}, {where: right, inflow_temperature: 80}]}
monitors:
  gained: {integral: u*(T - 20)/(U*0.001*60), over: cold_out}
  lost: {integral: u*(T - 80)/(U*0.001*60), over: hot_out}
  net: {integral: "abs(u)*(T - 50)/(U*0.001*60)", over: [cold_out, hot_out]}
