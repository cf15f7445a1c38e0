# Water at Re 180 over a heated steel rib. The 500 W/m that enter must leave by the outlet, and the rib only heats.
# run:
# run: --set subsystems.flow.pressure=discontinuous
# run: --set mesh.box.element=quad9 --set solve.scheme=fully-coupled
# expect: carried = 500 +- 0.1%
# expect: coldest >= 292.5
# warn: boundary layer water metal
parameters: {U: 0.03, H: 0.006, T0: 293.15}
mesh:
  box: {from: [0, -0.002], to: [0.08, 0.006], cells: [80, 8], element: tri6}
  regions: {water: y > 0, metal: y < 0 or (0.015 < x < 0.018 and y < 0.003)}
  remove: y < 0 and (x < 0.01 or x > 0.023)
  boundaries: {inlet: x < 1e-9, outlet: x > 0.08 - 1e-9, heated: y < -0.002 + 1e-9}
materials:
  water: {density: 998, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4182}
  metal: {density: 7900, conductivity: 16, specific_heat: 500}
subsystems:
  flow:
    boundaries:
      - {where: inlet, velocity: [6*U*y*(H - y)/H^2, 0]}
      - {where: outlet, outflow: 0}
  heat:
    boundaries:
      - {where: inlet, temperature: T0}
      - {where: heated, heat_flux: 500/0.013}
solve: {scheme: staggered}
monitors:
  carried: {integral: 998*4182*u*(T - T0), over: outlet}
  put_in: {heat_flow: heated}
  coldest: {min: T}
  hottest: {max: T}
