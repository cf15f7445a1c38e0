# Schaefer and Turek's case 2D-2: vortices behind a cylinder at Re 100. Published: peak drag 3.22 to 3.24, peak lift 0.99 to 1.01,
# Strouhal number 0.295 to 0.305. benchmarks/shedding.py runs it and measures those, and the slow tests check them.
# The quick tests take only the first steps, and compare the forces with those on a mesh that is twice as fine.
# run: --set solve.1.time.end=0.02
# expect: drag = 0.1471 +- 0.3%
# expect: lift = -0.0018 +- 5%
title: Vortex shedding. Coefficients are 20 times the forces
parameters: {n: 10, a: 0.2 - 0.1*sqrt(0.5), b: 0.2 + 0.1*sqrt(0.5)}
mesh:
  blocks:
    patches:
      - {polar: [0.2, 0.2], corners: [[0.05, -pi/4], [0.1, -pi/4], [0.1, 3*pi/4], [0.05, 3*pi/4]], cells: [0.6*n, 2*n], grading: [4, 1], boundaries: [null, null, null, cylinder]}
      - {polar: [0.2, 0.2], corners: [[0.05, 3*pi/4], [0.1, 3*pi/4], [0.1, 7*pi/4], [0.05, 7*pi/4]], cells: [0.6*n, 2*n], grading: [4, 1], boundaries: [null, null, null, cylinder]}
      - {fill: [[a, b], [0, 0.41], [0, 0], [a, a]], cells: [n/2, n], boundaries: [null, inlet, null, null]}
      - {fill: [[a, a], [0, 0], [0.4, 0], [b, a]], cells: [n/2, n]}
      - {fill: [[b, a], [0.4, 0], [0.4, 0.41], [b, b]], cells: [n/2, n]}
      - {fill: [[b, b], [0.4, 0.41], [0, 0.41], [a, b]], cells: [n/2, n]}
      - {corners: [[0.4, 0], [2.2, 0], [2.2, 0.41], [0.4, 0.41]], cells: [3*n, n], grading: [4, 1], boundaries: [null, outlet, null, null]}
materials:
  water: {density: 1, viscosity: 0.001}
subsystems:
  flow:
    point_forces: {at: [0.35, 0.2], force: [0, "0.02*if(0 < t < 0.2, sin(pi*t/0.2), 0)"]}   # a nudge, to set it off
    boundaries:
      - {where: inlet, velocity: [6*y*(0.41 - y)/0.41^2, 0]}
      - {where: outlet, outflow: 0}
solve:
  - {}   # the steady flow, which is unstable
  - {time: {end: 5, step: 0.005}, tolerance: 1.0e-5}
output: {interval: 0.1}
monitors:
  drag: {force: cylinder, component: x}
  lift: {force: cylinder, component: y}
