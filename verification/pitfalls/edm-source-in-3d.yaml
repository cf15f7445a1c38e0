# A unit cube with a unit source, held at 0. The Fourier series gives 0.0562128 at the centre.
# run: --set mesh.box.element=tet11
# run: --set mesh.box.element=hex21
# run: --set mesh.box.element=hex27
# warn: balance edm
# expect: centre = 0.0562128 +- 5%
mesh: {box: {from: [0, 0, 0], to: [1, 1, 1], cells: [6, 6, 6], element: tet11}}
materials: {m: {conductivity: 1, heat_source: 1}}
subsystems: {heat: {method: edm, boundaries: [{where: all, temperature: 0}]}}
monitors: {centre: {probe: T, at: [0.5, 0.5, 0.5]}}
