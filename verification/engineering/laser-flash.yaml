# A flash of 1 ms on a disc of stainless steel, a second into the run, on Gmsh's default mesh. By Parker's formula the rear face
# is halfway to its final rise of 0.63291 K after 0.13879 L^2/alpha = 0.13536 s, counted from the middle of the flash.
# run:
# run: --set "solve.time={end: 1.13586, step: 0.01}"
# expect: rear = 0.31646 +- 0.5%
# expect: mean = 0.63291 +- 0.05%
geometry: axisymmetric
mesh: {file: flash-sample.msh}
materials:
  steel: {density: 7900, conductivity: 16.2, specific_heat: 500}
subsystems:
  heat:
    initial: 293.15
    boundaries: [{where: front, heat_flux: "if(1 <= t < 1.001, 5.0e+6, 0)"}]
solve: {time: {end: 1.13586, tolerance: 1.0e-3}}
monitors:
  rear: {mean: T - 293.15, over: rear}
  mean: {mean: T - 293.15}
