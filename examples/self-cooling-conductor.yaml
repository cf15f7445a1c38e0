# A current heats a bar that is held at its left end. It lengthens towards a cold plate, the film of air between them thins, and
# the bar cools itself. Electric, heat and mechanics are solved together, in SI units.
# The answer is that of the bar in one dimension, with its heat Q, length L and gap g: its end is Q L g/k_air above the plate, its
# mean Q L²/(3 k) more, and g = 0.2 mm - α L (mean - 20). Its lengthening, of 0.2%, is left out there.
# run:
# run: --set solve.scheme=iterated
# expect: gap = 4.367e-5 +- 0.5%
title: A conductor that closes its own gap
mesh:
  blocks:
    element: quad9
    patches:
      - {name: bar, corners: [[0, 0], [0.1, 0], [0.1, 0.01], [0, 0.01]], cells: [16, 2], boundaries: [base, tip, null, clamp]}
      - {name: plate, corners: [[0.1002, 0], [0.11, 0], [0.11, 0.01], [0.1002, 0.01]], cells: [2, 3], boundaries: [null, cooled, null, face]}
materials:
  bar:
    conductivity: 160
    electrical_conductivity: 2.5e+7
    youngs_modulus: 7.0e+10
    poissons_ratio: 0.33
    linear_expansion: 2.3e-5
    reference_temperature: 20
  plate: {conductivity: 4000}
subsystems:
  electric:
    boundaries: [{where: clamp, potential: 0.012}, {where: tip, potential: 0}]
  heat:
    initial: 20
    contacts: {between: [tip, face], conductance: "0.026/max(gap, 1e-6)"}
    boundaries: {where: cooled, temperature: 20}
  mechanics:
    plane: stress
    boundaries: [{where: clamp, displacement: [0, null]}, {where: base, displacement: [null, 0]}]
monitors:
  gap: {mean: 0.0002 - displacement_x, over: tip}
  hottest: {max: T}
  current: {current: clamp}
