# A concrete column in an hour of the standard fire, with tables that begin at the initial temperature, on Gmsh's default mesh.
# Explicit finite volumes for the enthalpy, on 120 by 120 cells, give 480.2 at the corner bar, 894.8 in the middle of a face and
# 46.0 at the centre.
# expect: bar = 480.2 +- 0.5%
# expect: face = 894.8 +- 0.2%
# expect: centre = 46.0 +- 1
constants: {absolute_zero: -273.15}
parameters: {fire: 20 + 345*log10(8*t/60 + 1)}
mesh: {file: concrete-column.msh}
materials:
  concrete:
    density: 2300
    conductivity: {of: T, table: [[20, 1.33], [200, 1.11], [400, 0.91], [800, 0.64], [1200, 0.55]]}
    specific_heat: {of: T, table: [[20, 900], [100, 900], [101, 1470], [115, 1470], [200, 1000], [400, 1100], [1200, 1100]]}
subsystems:
  heat:
    initial: 20
    boundaries:
      - {where: exposed, convection: {coefficient: 25, ambient: fire}, radiation: {emissivity: 0.7, ambient: fire}}
solve: {time: {end: 3600, step: 30}}
monitors:
  bar: {probe: T, at: [0.04, 0.04]}
  face: {probe: T, at: [0, 0.15]}
  centre: {probe: T, at: [0.15, 0.15]}
