"""mechanics.py RESULTS: has CalculiX find the thermal expansion of the case's own mesh."""
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import quartet_client

VTK_QUADRATIC_QUAD = 23  # Its nodes are in the order of CalculiX's CPS8.


def deck(points: NDArray[np.float64], cells: NDArray[np.int64], temperatures: NDArray[np.float64]) -> str:
    return "\n".join([
        "*NODE, NSET=ALL", *(f"{n}, {x:.12g}, {y:.12g}" for n, (x, y) in enumerate(points, 1)),
        "*ELEMENT, TYPE=CPS8, ELSET=ROD", *(", ".join(map(str, [e, *cell + 1])) for e, cell in enumerate(cells, 1)),
        "*MATERIAL, NAME=METAL", "*ELASTIC", "1000., 0.", "*EXPANSION, TYPE=ORTHO", "0.5, 0., 0.",
        "*SOLID SECTION, ELSET=ROD, MATERIAL=METAL", "0.1",
        "*INITIAL CONDITIONS, TYPE=TEMPERATURE", "ALL, 0.",
        "*BOUNDARY", *(f"{n + 1}, 1, 2" for n in np.flatnonzero(points[:, 0] == 0)),
        "*STEP", "*STATIC", "*TEMPERATURE", *(f"{n}, {value:.10e}" for n, value in enumerate(temperatures, 1)),
        "*NODE PRINT, NSET=ALL", "U", "*END STEP", ""])


def main(results: str) -> None:
    run = quartet_client.join(results, "calculix")
    for step in run:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "rod.inp").write_text(deck(run.points, run.cells[VTK_QUADRATIC_QUAD], step.read("temperature")))
            ccx = subprocess.run(["ccx", "rod"], cwd=folder, capture_output=True, text=True)
            if ccx.returncode != 0 or "*ERROR" in ccx.stdout:
                step.fail(f"CalculiX failed: {ccx.stdout[-500:]}")
            else:
                step.provide("displacement", np.loadtxt(Path(folder, "rod.dat"), skiprows=3, usecols=(1, 2)))


if __name__ == "__main__":
    main(sys.argv[1])
