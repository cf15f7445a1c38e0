# A drug is injected, and reaches a round tumour through its leaky capillaries. The tumour has no lymph, so its fluid pressure
# rises until little is filtered in its core. Units: mm, hours, mmHg; concentrations are shares of the first in the blood.
# The pressure at the centre is that of the closed form for two concentric spheres.
# expect: core_pressure = 11.7851 +- 0.01%
title: Drug delivery into a tumour
geometry: axisymmetric
mesh:
  box: {from: [0.001, -pi/2], to: [12, pi/2], cells: [36, 6], element: quad9}
  regions: {tumour: x < 4, host: x > 4}
  map: [x*cos(y), x*sin(y)]
subsystems:
  transport:
    compartments:
      blood:
        kind: vessel
        fraction: 0.05
        diameter: 0.01
        flow: {pressure: 16, osmotic_pressure: 4, filtration: {by_region: {tumour: 0.003, host: 0}}}
      cell: {kind: cell, fraction: 0.6, diameter: 0.015}
      extracellular:
        flow: {hydraulic_conductivity: 0.1, boundaries: {where: xmax, pressure: 0}}
    species:
      plasma: {in: blood, prescribed: exp(-t/6)}
      free:
        diffusivity: 0.05
        exchange: {from: plasma, permeability: {by_region: {tumour: 0.004, host: 0.0005}}, reflection: 0.5}
      taken:
        in: cell
        diffusivity: 0
        exchange: {from: free, permeability: 0.0001, uptake: 0.0004}
solve:
  time: {end: 24, step: 0.25}
output:
  interval: 2
  profiles: {radius: {from: [0.01, 0], to: [12, 0]}}
monitors:
  core_pressure: {max: extracellular_pressure}
  in_tumour_cells: {mean: taken, over: tumour}
  in_host_cells: {mean: taken, over: host}
