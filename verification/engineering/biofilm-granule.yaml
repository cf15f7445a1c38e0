# Oxygen is used up at half order in a granule 2 mm across, on Gmsh's default mesh. Shooting on the radial equation gives a dead
# core of radius 0.21 mm, and an uptake of 1.1316e-11 mol/s for the half sphere.
# expect: uptake = 1.1316e-11 +- 0.1%
geometry: axisymmetric
mesh: {file: biofilm-granule.msh}
materials: {granule: {}}
subsystems:
  transport:
    species:
      oxygen: {diffusivity: 1.5e-9, source: -0.02*sqrt(oxygen), boundaries: [{where: surface, value: 0.25}]}
monitors:
  uptake: {species_flow: surface, species: oxygen}
