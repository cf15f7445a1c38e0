"""OpenFOAM on ../lid.yaml: SIMPLEC and central differences, on a graded mesh just fine enough for an error of 2%."""
import tempfile
from pathlib import Path

import numpy as np

import foam

CELLS = 68


def prepare(case: Path) -> None:
    towards_walls = "((1 1 4) (1 1 0.25))"
    foam.write_box(case, (0, 0, 0), (1, 1, 0.5), (CELLS, CELLS, CELLS // 2), {"zmax": "symmetryPlane"},
                   f"{towards_walls} {towards_walls} 4")
    foam.write_control(case, 5000)
    foam.write(case, "system/fvSchemes", foam.schemes({"div(phi,U)": "bounded Gauss linear"}))
    foam.write(case, "system/fvSolution", {
        "solvers": {"p": foam.MULTIGRID, "U": foam.GAUSS_SEIDEL},
        "SIMPLE": {"consistent": "yes", "pRefCell": 0, "pRefValue": 0, "residualControl": {"p": 1e-3, "U": 1e-4}},
        "relaxationFactors": {"equations": {"U": 0.95}}})
    foam.write(case, "constant/transportProperties", {"transportModel": "Newtonian", "nu": 1e-3})
    foam.write(case, "constant/turbulenceProperties", {"simulationType": "laminar"})
    middle = {"type": "symmetryPlane"}
    foam.write(case, "0/U", {"dimensions": "[0 1 -1 0 0 0 0]", "internalField": "uniform (0 0 0)", "boundaryField": {
        "ymax": {"type": "fixedValue", "value": "uniform (1 0 0)"}, '".*"': {"type": "noSlip"}, "zmax": middle}})
    foam.write(case, "0/p", {"dimensions": "[0 2 -2 0 0 0 0]", "internalField": "uniform 0", "boundaryField": {
        '".*"': {"type": "zeroGradient"}, "zmax": middle}})


with tempfile.TemporaryDirectory() as folder:
    prepare(Path(folder))
    foam.run(Path(folder), "blockMesh")
    last = foam.solve_on_all_cores(Path(folder), "simpleFoam")
    u = np.array(foam.cell_values(last / "U"))[:, 0].reshape(CELLS // 2, CELLS, CELLS)
    print(f"iterations {last.name}\nanswer {(u[-1, :, CELLS // 2 - 1] + u[-1, :, CELLS // 2]).min() / 2:.6g}")
