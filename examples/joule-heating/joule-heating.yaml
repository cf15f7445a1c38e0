# A copper contact heated by its own current, which electric.py works out. In this folder, in two terminals:
#   quartet run joule-heating.yaml
#   python3 electric.py results/joule-heating
# For a metal that obeys the Wiedemann-Franz law, Kohlrausch's exact answer is sqrt(300^2 + V^2/(4 L)).
# expect: hottest = 438.7015 +- 0.05%
title: Joule heating from Python
mesh:
  box: {from: [0, 0], to: [0.01, 0.001], cells: [40, 1], element: quad9}
materials:
  copper: {conductivity: 400}
subsystems:
  heat:
    boundaries:
      - {where: [xmin, xmax], temperature: 300}
  electric: {physics: external, reads: [temperature], provides: [joule_heating]}
monitors:
  hottest: {max: T}
  power: {integral: joule_heating}
