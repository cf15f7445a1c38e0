# The tip of a steel bracket is pushed down by 0.2 mm. CalculiX gives 26.17 N with C3D10 elements of 0.3 times the size.
# expect: force = -26.17 +- 2%
mesh: angle-bracket.msh
materials:
  steel: {youngs_modulus: 210.0e+9, poissons_ratio: 0.3}
subsystems:
  mechanics:
    boundaries:
      - {where: top, displacement: [0, 0, 0]}
      - {where: tip, displacement: [null, null, -0.0002]}
monitors:
  force: {reaction: tip, component: z}
