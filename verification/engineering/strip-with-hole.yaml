# An aluminium strip with a hole of a quarter of its width, in tension. Heywood's formula gives a factor of (2 + 0.75^3)/0.75 on the gross stress.
# expect: concentration = 3.229 +- 2%
mesh: {file: strip-with-hole.msh, order: 2}
materials:
  aluminium: {youngs_modulus: 70.0e+9, poissons_ratio: 0.33}
subsystems:
  mechanics:
    plane: stress
    boundaries:
      - {where: middle, displacement: [0, null]}
      - {where: centreline, displacement: [null, 0]}
      - {where: end, traction: [5.0e+7, 0]}
monitors:
  concentration: {probe: stress_xx/5.0e+7, at: [0, 0.005]}
