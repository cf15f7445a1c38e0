# Half of the lid-driven cube at Re 1000. Albensoeder and Kuhlmann give -0.2803833 as the least u on the vertical centre line.
# expect: answer = -0.2803833 +- 2%
parameters: {n: 10}
mesh:
  box: {from: [0, 0, 0], to: [1, 1, 0.5], cells: [n, n, n/2], element: hex27}
  map: [x - 0.6*sin(2*pi*x)/(2*pi), y - 0.6*sin(2*pi*y)/(2*pi), z - 0.6*sin(2*pi*z)/(2*pi)]
materials:
  fluid: {density: 1, viscosity: 0.001}
subsystems:
  flow: {boundaries: [{where: ymax, velocity: [1, 0, 0]}, {where: zmax, slip: true}]}
solve: {tolerance: 1.0e-4}
output: {fields: false}
monitors:
  answer: {probe: u, at: [0.5, 0.1242, 0.5]}
