"""electric.py RESULTS: the current along a bar whose resistivity grows with its temperature."""
import sys

import numpy as np

import quartet_client

VOLTAGE = 0.1
LORENZ_NUMBER = 2.44e-8
THERMAL_CONDUCTIVITY = 400

for step in quartet_client.join(sys.argv[1], "electric"):
    resistivity = LORENZ_NUMBER * step.read("temperature") / THERMAL_CONDUCTIVITY
    order = np.argsort(step.points[:, 0])
    x, along = step.points[order, 0], resistivity[order]
    current_density = VOLTAGE / np.sum(np.diff(x) * (along[1:] + along[:-1]) / 2)
    step.provide("joule_heating", resistivity * current_density**2)
