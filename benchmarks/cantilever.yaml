title: A steel cantilever under an end load, for sizes.py
parameters: {n: 8, thickness: 0.1, nu: 0.3}
mesh:
  box: {from: [0, 0, 0], to: [0.2, 0.1, thickness], cells: [2*n, n, n], element: tet10}
materials:
  steel: {youngs_modulus: 2.1e+11, poissons_ratio: nu}
subsystems:
  mechanics: {boundaries: [{where: xmin, displacement: [0, 0, 0]}, {where: xmax, traction: [0, 0, -1.0e+6]}]}
solve: {tolerance: 1.0e-6}
output: {fields: false}
monitors:
  answer: {mean: displacement_z}
