"""OpenFOAM on ../tall-cavity.yaml: kOmegaSST with Boussinesq's buoyancy, resolved to the walls."""
import math
import tempfile
from pathlib import Path

import numpy as np

import foam

WIDTH, HEIGHT, DIFFERENCE, STRETCH = 0.076, 2.18, 19.6, 2.5
CELLS = (40, 80, 1)
ITERATIONS = 4000


def towards_both_ends(cells: int) -> str:
    ratio = math.exp(STRETCH * (1 - 2 / cells))
    return f"((1 1 {ratio}) (1 1 {1 / ratio}))"


def prepare(case: Path) -> None:
    foam.write_box(case, (0, 0, 0), (WIDTH, HEIGHT, 1), CELLS, {"zmin": "empty", "zmax": "empty"},
                   f"{towards_both_ends(CELLS[0])} {towards_both_ends(CELLS[1])} 1")
    foam.write_control(case, ITERATIONS)
    foam.write(case, "system/fvSchemes", foam.schemes({'"div\\(phi,(U|T)\\)"': "bounded Gauss limitedLinear 1",
                                                       '"div\\(phi,(k|omega)\\)"': "bounded Gauss upwind"}))
    foam.write(case, "system/fvSolution", {
        "solvers": {"p_rgh": foam.MULTIGRID, '"(U|T|k|omega)"': foam.BICGSTAB}, "SIMPLE": {"pRefCell": 0, "pRefValue": 0},
        "relaxationFactors": {"fields": {"p_rgh": 0.5}, "equations": {'"(U|k|omega)"': 0.7, "T": 0.9}}})
    foam.write(case, "constant/g", {"dimensions": "[0 1 -2 0 0 0 0]", "value": "(0 -9.81 0)"})
    foam.write(case, "constant/transportProperties", {"transportModel": "Newtonian", "nu": 1.84e-5 / 1.185, "beta": 1 / 298,
                                                      "TRef": 298, "Pr": 1.84e-5 * 1006 / 0.026, "Prt": 0.9})
    foam.write(case, "constant/turbulenceProperties",
               {"simulationType": "RAS", "RAS": {"RASModel": "kOmegaSST", "turbulence": "on"}})
    sides = {name: {"type": "fixedValue", "value": f"uniform {298 + sign * DIFFERENCE / 2}"}
             for name, sign in (("xmin", -1), ("xmax", 1))}
    foam.write_field(case, "T", "0 0 0 1", 298, {"type": "zeroGradient"}, **sides)
    foam.write_field(case, "U", "0 1 -1 0", "(0 0 0)", {"type": "noSlip"})
    foam.write_field(case, "p_rgh", "0 2 -2 0", 0, {"type": "fixedFluxPressure"})
    foam.write_field(case, "k", "0 2 -2 0", 1e-3, {"type": "fixedValue", "value": "uniform 1e-12"})
    foam.write_field(case, "omega", "0 0 -1 0", 5, {"type": "omegaWallFunction"})
    foam.write_field(case, "nut", "0 2 -1 0", 0, {"type": "nutLowReWallFunction"})
    foam.write_field(case, "alphat", "0 2 -1 0", 0, {"type": "fixedValue"})


def sizes(length: float, cells: int) -> list[float]:
    half = [math.exp(STRETCH * 2 * cell / cells) for cell in range(cells // 2)]
    return [size * length / 2 / sum(half) for size in half + half[::-1]]


with tempfile.TemporaryDirectory() as folder:
    prepare(Path(folder))
    foam.run(Path(folder), "blockMesh")
    foam.run(Path(folder), "buoyantBoussinesqSimpleFoam")
    beside_hot_wall = np.reshape(foam.cell_values(Path(folder, f"{ITERATIONS}/T")), (CELLS[1], CELLS[0]))[:, -1]
    gradients = (298 + DIFFERENCE / 2 - beside_hot_wall) / (sizes(WIDTH, CELLS[0])[0] / 2)
    print("nusselt", np.average(gradients, weights=sizes(HEIGHT, CELLS[1])) * WIDTH / DIFFERENCE)
