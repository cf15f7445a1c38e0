# A core that generates heat at two levels and then stops, inside a thin insulating layer and a thick metal case, which
# loses heat by natural convection. Nearly all of the 2e7 (10 + 2*10) pi 0.01^2 0.01 = 1885 J is still inside at the end.
# expect: held = 1880 +- 5
title: Volume-heated cylinder
geometry: axisymmetric
mesh:
  box: {from: [0, 0], to: [0.02, 0.01], cells: [40, 1], element: quad9}
  regions: {core: x < 0.01, layer: 0.01 < x < 0.011, case: x > 0.011}
parameters:
  capacity: {by_region: {core: 3.0e+6, layer: 1.5e+6, case: 2.4e+6}}
materials:
  core: {conductivity: 20, density: 6000, specific_heat: 500, heat_source: "2.0e+7*if(t <= 10, 1, if(t <= 20, 2, 0))"}
  layer: {conductivity: 0.8, density: 1500, specific_heat: 1000}
  case: {conductivity: 200, density: 2400, specific_heat: 1000}
subsystems:
  heat:
    initial: 20
    boundaries:
      # The greater of the laminar and the turbulent correlation for air on an upright wall 0.1 m high.
      - where: xmax
        convection: {coefficient: "max(1.42*(abs(T - 20)/0.1)^0.25, 1.31*abs(T - 20)^(1/3))", ambient: 20}
solve:
  time: {end: 30, tolerance: 1.0e-4}
monitors:
  axis: {probe: T, at: [0, 0]}
  surface: {probe: T, at: [0.02, 0]}
  held: {integral: capacity*(T - 20)}
