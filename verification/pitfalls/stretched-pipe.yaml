# Water in a heated pipe at Re 2e4, with a mixing length, on cells stretched along the wall. The friction factor is that of
# the same model integrated across the developed flow. A solve that has diverged must never count as converged.
# expect: friction = 0.02663 +- 3%
# expect: carried = 1 +- 0.2%
# expect: coldest >= 292.5
geometry: axisymmetric
parameters: {Re: 2.0e+4, R: 0.01, rho: 998, mu: 1.0e-3, c: 4182, U: Re*mu/(rho*2*R), q: 5.0e+4, stretch: 5}
mesh:
  box: {from: [0, 0], to: [1, 1.6], cells: [30, 80]}
  map: [R*(1 - (exp(stretch*(1 - x)) - 1)/(exp(stretch) - 1)), y]
materials:
  water:
    {density: rho, viscosity: mu, conductivity: 0.6, specific_heat: c,
     mixing_length: "min(0.41*abs(R - x), 0.09*R)*(1 - exp(-abs(R - x)/R*Re/38/26))"}
subsystems:
  flow:
    boundaries:
      - {where: ymin, velocity: [0, U*60/49*abs(1 - x/R)^(1/7)]}
      - {where: ymax, outflow: 0}
  heat:
    boundaries:
      - {where: ymin, temperature: 293.15}
      - {where: xmax, heat_flux: q}
monitors:
  friction: {probe: p/0.4*2*R/(0.5*rho*U^2), at: [0.005, 1.2]}
  carried: {integral: rho*c*v*(T - 293.15)/(2*pi*R*1.6*q), over: ymax}
  coldest: {min: T}
