# A rod lengthens as it warms, and so conducts less. CalculiX (Debian's calculix-ccx) does the mechanics. In this folder:
#   quartet run calculix.yaml
#   python3 mechanics.py results/calculix
# Exact, for an expansion of 0.5 along the rod alone: the heat flow is 0.1 log(1.5)/0.5 and the growth 0.5/log(1.5) - 1.
# expect: through = 0.0810930 +- 0.01%
# expect: growth = 0.233152 +- 0.01%
title: Two-way thermo-mechanics with CalculiX
mesh:
  box: {from: [0, 0], to: [1, 0.1], cells: [20, 1], element: quad8}
materials:
  rod: {conductivity: 1}
subsystems:
  heat:
    boundaries:
      - {where: xmin, temperature: 0}
      - {where: xmax, temperature: 1}
  calculix: {physics: external, reads: [temperature], provides: [displacement]}
solve: {tolerance: 1.0e-5}  # CalculiX prints seven digits.
monitors:
  through: {heat_flow: xmax}
  growth: {max: displacement_x}
