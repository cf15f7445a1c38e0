# Tumour cells grow, starve where oxygen runs short, and give off a signal. Immune cells enter at the right, follow the signal and
# kill them. Units: mm and days; cells are shares of the most that the tissue can hold.
# There is no exact answer; this one is the value on this mesh. Try --set parameters.kill=0.
# expect: tumour = 2.11 +- 1%
title: A tumour and immune cells
parameters: {kill: 4}
mesh:
  box: {from: [0, 0], to: [3, 2], cells: [18, 12], element: quad9}
subsystems:
  transport:
    species:
      oxygen: {diffusivity: 1, initial: 1, source: 2*(1 - oxygen) - 12*cancer*oxygen}
      signal: {diffusivity: 0.5, source: cancer - 0.5*signal}
      cancer:
        diffusivity: 0.004
        initial: 0.8*exp(-((x - 1)^2 + y^2)/0.2)
        growth: {rate: 0.8*oxygen, limit: 1, crowding: cancer + dead}
        death: {rate: 0.3, by: oxygen, below: 0.3, into: dead}
        source: -kill*immune*cancer
      dead: {diffusivity: 0.001, source: -0.05*dead}
      immune:
        diffusivity: 0.05
        migration: {towards: signal, sensitivity: 1}
        source: -0.05*immune
        boundaries: {where: xmax, flux: 0.005}
solve:
  time: {end: 20, step: 0.5}
monitors:
  tumour: {integral: cancer}
  immune_cells: {integral: immune}
  least_oxygen: {min: oxygen}
