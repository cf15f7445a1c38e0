# A quarter of a hot, creeping tube under a line load, on a mesh that moves with it: COUPLEFLO's first sample problem. A thin ring
# would start to sink at (pi/4 - 2/pi) 1000 4.5^3 / (2 (4 43900)/12) = 0.46; shear and a lengthening lever add to that.
# The area is 9 pi/4, and the top ends at 3.037 on a mesh twice as fine.
# expect: area = 7.0686 +- 0.01%
# expect: top = 3.037 +- 0.02
title: Squeezed tube
mesh:
  blocks:
    element: tri6
    patches:
      - {polar: [0, 0], corners: [[4, 0], [5, 0], [5, pi/2], [4, pi/2]], cells: [3, 18], grading: [2, 1], boundaries: [side, outside, crown, inside]}
materials:
  aluminium: {density: 0.096, specific_heat: 1850, conductivity: 3.38, viscosity: 43900}
subsystems:
  flow:
    frame: lagrangian
    inertia: false
    dissipation: true
    point_forces: {at: [0, 5], force: [0, -500]}
    boundaries:
      - {where: [side, crown], slip: true}
      - {where: [inside, outside], pressure: 0}
  heat:
    initial: 500
    boundaries:
      - {where: [inside, outside], convection: {coefficient: 1, ambient: 250}}
solve:
  time: {end: 3, step: 0.1, max_change: {displacement: 0.1}}
monitors:
  top: {probe: y, at: [0, 5]}
  sinking: {probe: -v, at: [0, 5]}
  hottest: {max: T}
  area: {integral: 1}
