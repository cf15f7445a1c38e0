# Hot water charges a bed of sand. By hand the front is half way when 0.25 m of bed has taken up what came in, and all of that is stored.
# expect: middle = 50 +- 2
# expect: stored = 1 +- 0.1%
# expect: coldest >= 18.8
# expect: hottest <= 81.2
geometry: axisymmetric
parameters: {U: 1.0e-3, C: 2.8e+6}
mesh: bed.msh
materials:
  water:
    {density: 998, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4182,
     porous: {permeability: 1.0e-9, porosity: 0.35, effective_capacity: C, effective_conductivity: 1.5}}
subsystems:
  flow: {boundaries: [{where: inlet, inflow: U}, {where: outlet, pressure: 0}]}
  heat: {initial: 20, boundaries: {where: inlet, inflow_temperature: 80}}
solve: {time: {end: 0.25*C/(998*4182*U), step: 2}}
monitors:
  middle: {probe: T, at: [0.02, 0.25]}
  stored: {mean: (T - 20)/30}
  coldest: {min: T}
  hottest: {max: T}
