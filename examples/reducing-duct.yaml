# Soft metal pressed through a blunt die, which takes part in the heat but not in the flow: COUPLEFLO's second sample problem.
# The effective stress is 97500 times the fifth root of the effective strain rate.
# All the work of the press, about 11,800, becomes heat. The sharp edge of the die makes the throughput converge slowly with n.
# expect: surplus = 0 +- 120
title: Reducing duct
geometry: axisymmetric
parameters: {n: 2}
mesh:
  box: {from: [0, 0], to: [10, 18], cells: [10*n, 12*n], element: tri6}
  regions: {duct: "x > 6 or (x > 2 and y > 7.5)", metal: "x < 2 or (x < 6 and y < 7.5)"}
  remove: x > 2 and y > 12
  boundaries:
    inlet: y < 0.001 and x < 6
    smooth: "(abs(x - 6) < 0.001 and y < 7.5) or (abs(x - 2) < 0.001 and y < 12)"
    product: abs(x - 2) < 0.001 and y > 12
materials:
  metal: {density: 0.096, specific_heat: 1850, conductivity: 3.38, viscosity: {power_law: {consistency: 97500/3^0.6, index: 0.2}}}
  duct: {density: 0.289, specific_heat: 4162, conductivity: 0.775}
subsystems:
  flow:
    inertia: false
    dissipation: true
    boundaries:
      - {where: inlet, pressure: 1.0e+5}
      - {where: smooth, slip: true}
      - {where: [product, ymax], pressure: 0}
  heat:
    boundaries:
      - {where: inlet, temperature: 100}
      - {where: [product, xmax], convection: {coefficient: 1, ambient: 0}}
output:
  profiles: {axis: {from: [0, 0], to: [0, 18]}}
monitors:
  throughput: {integral: v, over: ymax}
  surplus: {integral: 97500/3^0.6*shear_rate^1.2 - 1.0e+5*v/18}
  hottest: {max: T}
  exit: {mean: T, over: ymax}
