# Air behind a step at Re 400. Published two-dimensional solutions reattach about 8.3 step heights behind it.
# expect: before <= 0
# expect: after >= 0
parameters: {U: 400*1.85e-5/(1.18*0.02)}
mesh: step.msh
materials:
  air: {density: 1.18, viscosity: 1.85e-5}
subsystems:
  flow: {boundaries: [{where: inlet, velocity: [6*U*(y - 0.01)*(0.02 - y)/0.01^2, 0]}, {where: outlet, outflow: 0}]}
monitors:
  before: {probe: u, at: [0.085, 0.0002]}
  after: {probe: u, at: [0.1, 0.0002]}
