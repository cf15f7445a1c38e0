# Brine joins twice as much fresh water, at a Péclet number of 20,000. By hand the outlet carries a mean of a third of 35.
# expect: mixed = 11.6667 +- 0.05%
# expect: least >= -0.7
# expect: most <= 35.7
mesh: tee.msh
materials:
  water: {density: 998, viscosity: 1.0e-3}
subsystems:
  flow: {boundaries: [{where: fresh, velocity: [0.02, 0]}, {where: salty, inflow: 0.01}, {where: outlet, outflow: 0}]}
  transport:
    species:
      salt: {diffusivity: 1.5e-9, boundaries: [{where: fresh, inflow_value: 0}, {where: salty, inflow_value: 35}]}
monitors:
  mixed: {integral: u*salt/3.0e-5, over: outlet}
  least: {min: salt}
  most: {max: salt}
