"""OpenFOAM on ../lid.yaml: SIMPLEC and central differences, on a graded mesh just fine enough for an error of 2%."""
import tempfile
from pathlib import Path

import numpy as np

import foam

CELLS = 68


def prepare(case: Path) -> None:
    corners = " ".join(f"({x} {y} {z})" for z in (0, 0.5) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)])
    towards_walls = "((1 1 4) (1 1 0.25))"
    patches = {"lid": ("wall", "(2 3 7 6)"), "middle": ("symmetryPlane", "(4 5 6 7)"),
               "sides": ("wall", "(3 0 4 7) (1 2 6 5) (0 1 5 4) (3 2 1 0)")}
    boundary = {name: {"type": kind, "faces": f"({faces})"} for name, (kind, faces) in patches.items()}
    grading = f"simpleGrading ({towards_walls} {towards_walls} 4)"
    foam.write(case, "system/blockMeshDict", {
        "vertices": f"({corners})",
        "blocks": f"(hex (0 1 2 3 4 5 6 7) ({CELLS} {CELLS} {CELLS // 2}) {grading})",
        "boundary": f"({foam.entries(boundary)})"})
    foam.write(case, "system/controlDict", {
        "startFrom": "startTime", "startTime": 0, "stopAt": "endTime", "endTime": 5000, "deltaT": 1,
        "writeControl": "timeStep", "writeInterval": 5000, "runTimeModifiable": "no"})
    schemes = {"ddt": "steadyState", "grad": "Gauss linear", "laplacian": "Gauss linear orthogonal",
               "interpolation": "linear", "snGrad": "orthogonal"}
    foam.write(case, "system/fvSchemes", {**{f"{term}Schemes": {"default": scheme} for term, scheme in schemes.items()},
                                          "divSchemes": {"default": "Gauss linear", "div(phi,U)": "bounded Gauss linear"}})
    inexact = {"tolerance": 1e-8, "relTol": 0.1}
    foam.write(case, "system/fvSolution", {
        "solvers": {"p": {"solver": "GAMG", "smoother": "GaussSeidel", **inexact},
                    "U": {"solver": "smoothSolver", "smoother": "symGaussSeidel", **inexact}},
        "SIMPLE": {"consistent": "yes", "pRefCell": 0, "pRefValue": 0, "residualControl": {"p": 1e-3, "U": 1e-4}},
        "relaxationFactors": {"equations": {"U": 0.95}}})
    foam.write(case, "constant/transportProperties", {"transportModel": "Newtonian", "nu": 1e-3})
    foam.write(case, "constant/turbulenceProperties", {"simulationType": "laminar"})
    middle = {"type": "symmetryPlane"}
    foam.write(case, "0/U", {"dimensions": "[0 1 -1 0 0 0 0]", "internalField": "uniform (0 0 0)", "boundaryField": {
        "lid": {"type": "fixedValue", "value": "uniform (1 0 0)"}, "sides": {"type": "noSlip"}, "middle": middle}})
    foam.write(case, "0/p", {"dimensions": "[0 2 -2 0 0 0 0]", "internalField": "uniform 0", "boundaryField": {
        '"(lid|sides)"': {"type": "zeroGradient"}, "middle": middle}})


with tempfile.TemporaryDirectory() as folder:
    prepare(Path(folder))
    foam.run(Path(folder), "blockMesh")
    last = foam.solve_on_all_cores(Path(folder), "simpleFoam")
    u = np.array(foam.cell_values(last / "U"))[:, 0].reshape(CELLS // 2, CELLS, CELLS)
    print(f"iterations {last.name}\nanswer {(u[-1, :, CELLS // 2 - 1] + u[-1, :, CELLS // 2]).min() / 2:.6g}")
