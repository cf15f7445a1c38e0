# A sector of a tube with one fin, cooled inside and warmed outside by a flux that rises for a second and then stays.
# By the end all that enters leaves through the tube: the flux times the outer area, 0.1 (0.55 (pi/4 - 0.2) + 0.45 + 0.2) 0.25.
# expect: cooled = -0.024299 +- 0.1%
title: Finned radiator, in inches, Btu, seconds and degrees Fahrenheit
mesh:
  box: {from: [0.45, 0, 0], to: [1, 1, 0.25], cells: [22, 10, 2], element: hex8}
  remove: x > 0.55 and y > 0.4
  boundaries: {outside: "abs(z - 0.125) < 0.1 and (x > 0.999 or (x > 0.549 and 0.399 < y < 0.999))"}
  map: ["x*cos(if(y < 0.4, y/2, 0.2 + (y - 0.4)*(pi/4 - 0.2)/0.6))", "x*sin(if(y < 0.4, y/2, 0.2 + (y - 0.4)*(pi/4 - 0.2)/0.6))", z]
materials:
  aluminium: {density: 0.0978, specific_heat: 0.208, conductivity: 2.778e-3}
subsystems:
  heat:
    initial: 100
    boundaries:
      - {where: xmin, temperature: 100}
      - {where: outside, heat_flux: {of: t, table: [[0, 0], [1, 0.1]], outside: hold}}
solve:
  time: {end: 60, tolerance: 1.0e-3, until_steady: 1.0e-3}
monitors:
  tip: {max: T}
  cooled: {heat_flow: xmin}
