# All four actors: a wet slab on the floor of a small oven. The hot roof radiates through the air, the
# slab warms, and the air that rises from it carries vapour to a vent in the side wall.
# No heat is made inside, so the flows through the heater and the sides add up to nothing.
# expect: balance = 0 +- 0.02
title: Drying oven
parameters: {width: 0.06, height: 0.04, wall: 0.004}
mesh:
  box: {from: [-wall, -wall], to: [width + wall, height + wall], cells: [34, 24], element: quad9}
  regions:
    casing: 1 > 0
    air: x > 0 and x < width and y > 0 and y < height
    slab: abs(x - width/2) < 0.014 and y > 0 and y < 0.008
  boundaries:
    wet: abs(y - 0.008) < 1e-9 and abs(x - width/2) < 0.0141
    vent: abs(x - width) < 1e-9 and y > 0.0279 and y < height + 1e-9
    heater: abs(y - height - wall) < 1e-9 and abs(x - width/2) < 0.0141
materials:
  air: {density: 1.1, viscosity: 1.9e-5, conductivity: 0.028, specific_heat: 1007, expansion: 1/320, reference_temperature: 320}
  casing: {conductivity: 0.1, emissivity: 0.85}
  slab: {conductivity: 0.6, emissivity: 0.95}
subsystems:
  flow: {gravity: [0, -9.81]}
  heat:
    initial: 300
    boundaries:
      - {where: heater, temperature: 400}
      - {where: [xmin, xmax], convection: {coefficient: 10, ambient: 295}}
  transport:
    regions: [air]
    species:
      vapour:
        diffusivity: 2.8e-5
        expansion: 0.6
        reference: 0.01
        boundaries:
          - {where: wet, value: 0.002*exp(5200*(1/300 - 1/T))}
          - {where: vent, value: 0.005}
  radiation:
    enclosures: [{region: air}]
monitors:
  supplied: {heat_flow: heater}
  balance: {heat_flow: [heater, xmin, xmax]}
  slab: {mean: T, over: slab}
  dried: {species_flow: wet, species: vapour}
