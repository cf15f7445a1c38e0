"""OpenFOAM on ../duct.yaml, with n cells across: duct.py [n]. Flow by SIMPLEC, and then heat in that flow."""
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

import foam

N = int(sys.argv[1]) if sys.argv[1:] else 20
REYNOLDS = 200


def developed_profile() -> str:
    """The series solution for a square duct, at the centres of the inlet's faces. It is the same in either order."""
    across = (np.arange(N) + 0.5) / N
    odd = np.arange(1, 100, 2)
    modes = np.sin(np.pi * np.outer(across, odd)) / odd
    speed = modes @ (1 / np.add.outer(odd ** 2, odd ** 2)) @ modes.T
    return f"nonuniform List<vector> {N * N} (" + " ".join(f"({u:.8g} 0 0)" for u in (speed / speed.mean()).flat) + ")"


def prepare(case: Path) -> None:
    foam.write_box(case, (0, 0, 0), (8, 1, 1), (4 * N, N, N), {"xmin": "patch", "xmax": "patch"})
    foam.write_control(case, 5000)
    foam.write(case, "system/fvSchemes", foam.schemes({"div(phi,U)": "bounded Gauss linear", "div(phi,T)": "Gauss linear"}))
    foam.write(case, "system/fvSolution", {
        "solvers": {"p": foam.MULTIGRID, "U": foam.GAUSS_SEIDEL, "T": {**foam.BICGSTAB, "relTol": 1e-6}},
        "SIMPLE": {"consistent": "yes", "residualControl": {"p": 1e-3, "U": 1e-4}},
        "relaxationFactors": {"equations": {"U": 0.97}}})
    foam.write(case, "constant/transportProperties",
               {"transportModel": "Newtonian", "nu": 1 / REYNOLDS, "DT": 1 / (0.71 * REYNOLDS)})
    foam.write(case, "constant/turbulenceProperties", {"simulationType": "laminar"})
    free = {"type": "zeroGradient"}
    zero, one = ({"type": "fixedValue", "value": f"uniform {value}"} for value in (0, 1))
    foam.write(case, "0/U", {"dimensions": "[0 1 -1 0 0 0 0]", "internalField": "uniform (0 0 0)", "boundaryField": {
        '".*"': {"type": "noSlip"}, "xmin": {"type": "fixedValue", "value": developed_profile()}, "xmax": free}})
    foam.write(case, "0/p", {"dimensions": "[0 2 -2 0 0 0 0]", "internalField": "uniform 0",
                             "boundaryField": {'".*"': free, "xmax": zero}})
    foam.write(case, "0/T", {"dimensions": "[0 0 0 1 0 0 0]", "internalField": "uniform 0",
                             "boundaryField": {'".*"': one, "xmin": zero, "xmax": free}})


with tempfile.TemporaryDirectory() as folder:
    case = Path(folder)
    prepare(case)
    foam.run(case, "blockMesh")
    flow = foam.solve_on_all_cores(case, "simpleFoam")
    shutil.copy(case / "0/T", flow)
    foam.write_control(case, int(flow.name) + 1)
    foam.run(case, "scalarTransportFoam")
    pressure, velocity, temperature = (np.array(foam.cell_values(file))[:, 0].reshape(-1, 4 * N)
                                       for file in (flow / "p", flow / "U", case / f"{int(flow.name) + 1}/T"))
    print("iterations", flow.name)
    print("friction_times_reynolds", (1.5 * pressure[:, 0] - 0.5 * pressure[:, 1]).mean() * REYNOLDS / 4)
    print("outlet", np.average(temperature[:, -1], weights=velocity[:, -1]))
