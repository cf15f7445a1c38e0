"""OpenFOAM on ../heated-duct.yaml: kOmegaSST with Spalding's wall law, and Jayatilleke's for heat."""
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

import foam

CELLS = (50, 24, 14)
SPEED, DENSITY, FLUX, STEEL = 3, 1000, 1e5, 16
K = 1.5 * (0.05 * SPEED) ** 2
OMEGA = K ** 0.5 / (0.09 ** 0.25 * 7e-4)


def divide_mesh(case: Path) -> None:
    foam.write_box(case, (0, -0.002, 0), (0.4, 0.01, 0.007), CELLS,
                   {"xmin": "patch", "xmax": "patch", "zmin": "symmetryPlane"})
    water = {"source": "boxToCell", "box": "(-1 0 -1) (1 1 0.005)"}
    actions = [{"name": "inside", "type": "cellSet", "action": "new", **water},
               {"name": "water", "type": "cellZoneSet", "action": "new", "source": "setToCellZone", "set": "inside"},
               {"name": "inside", "type": "cellSet", "action": "invert"},
               {"name": "steel", "type": "cellZoneSet", "action": "new", "source": "setToCellZone", "set": "inside"}]
    foam.write(case, "system/topoSetDict", {"actions": "(" + "".join(f"{{{foam.entries(each)}}}" for each in actions) + ")"})
    for name in ("fvSchemes", "fvSolution"):
        foam.write(case, f"system/{name}", foam.schemes({}) if name == "fvSchemes" else {})
    for command in (["blockMesh"], ["topoSet"], ["splitMeshRegions", "-cellZones", "-overwrite"]):
        foam.run(case, *command)
    foam.write(case, "constant/regionProperties", {"regions": "(fluid (water) solid (steel))"})
    foam.write(case, "constant/g", {"dimensions": "[0 1 -2 0 0 0 0]", "value": "(0 0 0)"})


def material(case: Path, region: str, kind: str, transport: str, properties: dict[str, Any]) -> None:
    foam.write(case, f"constant/{region}/thermophysicalProperties", {
        "thermoType": {"type": kind, "mixture": "pureMixture", "transport": transport, "thermo": "hConst",
                       "equationOfState": "rhoConst", "specie": "specie", "energy": "sensibleEnthalpy"},
        "mixture": {"specie": {"molWeight": 18}, "equationOfState": {"rho": DENSITY},
                    "thermodynamics": {"Cp": 4200, "Hf": 0}, "transport": properties}})


def interface(method: str) -> dict[str, Any]:
    return {"type": "compressible::turbulentTemperatureCoupledBaffleMixed", "Tnbr": "T", "kappaMethod": method}


def prepare_water(case: Path) -> None:
    fixed, free = {"type": "fixedValue"}, {"type": "zeroGradient"}
    calculated = {"type": "calculated"}
    material(case, "water", "heRhoThermo", "const", {"mu": 1e-3, "Pr": 7})
    foam.write(case, "constant/water/turbulenceProperties",
               {"simulationType": "RAS", "RAS": {"RASModel": "kOmegaSST", "turbulence": "on", "Prt": 0.9}})
    foam.write_field(case, "water/U", "0 1 -1 0", f"({SPEED} 0 0)", {**fixed, "value": "uniform (0 0 0)"},
                     xmin=fixed, xmax=free)
    foam.write_field(case, "water/p_rgh", "1 -1 -2 0", 1e5, free, xmax=fixed)
    foam.write_field(case, "water/p", "1 -1 -2 0", 1e5, calculated)
    foam.write_field(case, "water/T", "0 0 0 1", 300, free, xmin=fixed, water_to_steel=interface("fluidThermo"))
    foam.write_field(case, "water/k", "0 2 -2 0", K, {"type": "kqRWallFunction"}, xmin=fixed, xmax=free)
    foam.write_field(case, "water/omega", "0 0 -1 0", OMEGA, {"type": "omegaWallFunction"}, xmin=fixed, xmax=free)
    foam.write_field(case, "water/nut", "0 2 -1 0", 0, {"type": "nutUSpaldingWallFunction"},
                     xmin=calculated, xmax=calculated)
    foam.write_field(case, "water/alphat", "1 -1 -1 0", 0,
                     {"type": "compressible::alphatJayatillekeWallFunction", "Prt": 0.9}, xmin=calculated, xmax=calculated)
    foam.write(case, "system/water/fvSchemes", foam.schemes({
        "div(phi,U)": "bounded Gauss linearUpwind grad(U)", "div(phi,h)": "bounded Gauss limitedLinear 1",
        "div(phi,K)": "bounded Gauss linear", '"div\\(phi,(k|omega)\\)"': "bounded Gauss upwind"}))
    foam.write(case, "system/water/fvSolution", {
        "solvers": {"p_rgh": foam.MULTIGRID, '"(U|h|k|omega)"': foam.BICGSTAB}, "SIMPLE": {"momentumPredictor": "yes"},
        "relaxationFactors": {"fields": {"p_rgh": 0.3}, "equations": {'"(U|k|omega)"': 0.7, "h": 0.99}}})


def prepare_steel(case: Path) -> None:
    material(case, "steel", "heSolidThermo", "constIso", {"kappa": STEEL})
    foam.write_field(case, "steel/p", "1 -1 -2 0", 1e5, {"type": "calculated"})
    foam.write_field(case, "steel/T", "0 0 0 1", 300, {"type": "zeroGradient"}, steel_to_water=interface("solidThermo"),
                     ymin={"type": "fixedGradient", "gradient": f"uniform {FLUX / STEEL}"})
    foam.write(case, "system/steel/fvSchemes", foam.schemes({}))
    foam.write(case, "system/steel/fvSolution", {"solvers": {"h": {**foam.MULTIGRID, "relTol": 0.01}}, "SIMPLE": {}})


with tempfile.TemporaryDirectory() as folder:
    case = Path(folder)
    foam.write_control(case, 400)
    divide_mesh(case)
    prepare_water(case)
    prepare_steel(case)
    foam.run(case, "chtMultiRegionSimpleFoam")
    pressure, temperature, velocity = (np.array(foam.cell_values(case / "400/water" / name))[:, 0].reshape(-1, CELLS[0])
                                       for name in ("p", "T", "U"))
    print("pressure_drop", (1.5 * pressure[:, 0] - 0.5 * pressure[:, 1]).mean() - 1e5)
    print("steel_warming", np.mean(foam.cell_values(case / "400/steel/T")) - 300)
    print("water_warming", np.average(temperature[:, -1], weights=velocity[:, -1]) - 300)
