# Timoshenko's bimetal on the default linear elements: a curvature of 1.018.
# expect: tip = 5.09e-3 +- 5%
mesh:
  box: {from: [0, 0], to: [0.1, 0.001], cells: [40, 4]}
  regions: {steel: y > 0.0005, brass: y < 0.0005}
materials:
  steel: {youngs_modulus: 200.0e+9, poissons_ratio: 0.3, linear_expansion: 12.0e-6, reference_temperature: 20, conductivity: 45}
  brass: {youngs_modulus: 100.0e+9, poissons_ratio: 0.3, linear_expansion: 19.0e-6, reference_temperature: 20, conductivity: 110}
subsystems:
  heat: {boundaries: [{where: xmin, temperature: 120}], inputs: {displacement: none}}
  mechanics:
    plane: stress
    boundaries: [{where: xmin, displacement: [0, 0]}]
monitors:
  tip: {probe: displacement_y, at: [0.1, 0.0005]}
