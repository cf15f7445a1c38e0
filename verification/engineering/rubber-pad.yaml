# A bonded rubber disc, drawn 1 nm off the axis, is pressed by 0.2%. The values are those of 100 by 24 quadratic quadrilaterals.
# expect: force = -592.4 +- 1%
# expect: centre = -1.465e5 +- 1%
geometry: axisymmetric
mesh: {file: rubber-pad.msh, order: 2}
materials:
  rubber: {youngs_modulus: 3.0e+6, poissons_ratio: 0.4995}
subsystems:
  mechanics:
    boundaries:
      - {where: bottom, displacement: [0, 0]}
      - {where: top, displacement: [0, -2.0e-5]}
monitors:
  force: {reaction: top, component: y}
  centre: {probe: stress_yy, at: [0, 0.005]}
