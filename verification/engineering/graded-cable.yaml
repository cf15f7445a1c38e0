# An eccentric core at 10 kV in PTFE, with a floating copper screen, on Gmsh's default mesh. The resistances in series are
# acosh((a^2 + b^2 - d^2)/(2ab)) and log(12/8), each over 2 pi sigma.
# expect: screen = 2592.0 +- 0.2%
# expect: leakage = 4.0167e-12 +- 0.3%
mesh: {file: graded-cable.msh}
materials:
  ptfe: {electrical_conductivity: 1.0e-16}
  screen: {electrical_conductivity: 5.8e+7}
subsystems:
  electric:
    boundaries: [{where: core, potential: 1.0e+4}, {where: sheath, potential: 0}]
monitors:
  screen: {mean: V, over: screen}
  leakage: {current: core}
