"""Lets a Python code take part in a Quartet run.

    for step in quartet_client.join("results/wire", "electric"):
        step.provide("joule_heating", heating(step.points, step.read("temperature")))
"""
from ._endpoint import CouplingError
from ._participant import Participant, Step, join, watch

__all__ = ["CouplingError", "Participant", "Step", "join", "watch"]
