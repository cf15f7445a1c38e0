# Newmark's recursion for the first mode gives -0.378678, whatever time.method says.
# run:
# run: --set solve.time.method=euler
# expect: tip = -0.378678 +- 0.1%
# warn: strain too large
mesh: {box: {from: [0,0,0], to: [1,0.1,0.1], cells: [8,1,1], element: tet10}}
materials: {m: {youngs_modulus: 1, poissons_ratio: 0, density: 1, damping: 0.2, stiffness_damping: 0.05}}
subsystems:
  mechanics: {inertia: true, newmark: {gamma: 0.6, beta: 0.4}, initial_velocity: [sin(pi*x/2), 0, 0], boundaries: [{where: xmin, displacement: [0,0,0]}]}
solve: {time: {end: 3, step: 0.1}}
monitors: {tip: {probe: displacement_x, at: [1,0.05,0.05]}}
