# Needs the two plug-ins beside it; see docs/plug-ins.md. With S = 0 the conductivity is sqrt(T/100), whose integral from
# 100 to 400 is 1400/3. Moisture comes to rest where m + soret T is uniform.
# expect: through = 466.6667 +- 0.01%
# expect: wettest = 4 +- 1e-6
title: A function and a physics of your own
mesh: {box: {from: [0, 0], to: [1, 1], cells: [16, 1], element: quad9}}
materials:
  gas: {conductivity: "sutherland(T, 100, 0)"}
subsystems:
  heat:
    boundaries: [{where: xmin, temperature: 400}, {where: xmax, temperature: 100}]
  moisture:
    diffusivity: 1
    soret: 0.01
    boundaries: [{where: xmin, value: {m: 1}}]
monitors:
  through: {heat_flow: xmin}
  wettest: {max: m}
