"""Writes and runs OpenFOAM cases, for Debian's openfoam package."""
import os
import subprocess
from pathlib import Path
from typing import Any

CLASSES = {"U": "volVectorField"}
INEXACT: dict[str, Any] = {"tolerance": 1e-8, "relTol": 0.1}
MULTIGRID = {"solver": "GAMG", "smoother": "GaussSeidel", **INEXACT}
GAUSS_SEIDEL = {"solver": "smoothSolver", "smoother": "symGaussSeidel", **INEXACT}
BICGSTAB = {"solver": "PBiCGStab", "preconditioner": "DILU", **INEXACT}
BOX_FACES = {"xmin": "3 0 4 7", "xmax": "1 2 6 5", "ymin": "0 1 5 4",
             "ymax": "2 3 7 6", "zmin": "3 2 1 0", "zmax": "4 5 6 7"}


def entries(content: dict[str, Any]) -> str:
    return "".join(f"{key}\n{{\n{entries(value)}}}\n" if isinstance(value, dict) else f"{key} {value};\n"
                   for key, value in content.items())


def write(case: Path, name: str, content: dict[str, Any]) -> None:
    file = case / name
    kind = CLASSES.get(file.name, "volScalarField") if name.startswith("0/") else "dictionary"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(entries({"FoamFile": {"version": 2.0, "format": "ascii", "class": kind, "object": file.name}} | content))


def write_box(case: Path, low: tuple[float, ...], high: tuple[float, ...], cells: tuple[int, ...],
              kinds: dict[str, str], grading: str = "1 1 1") -> None:
    """The patches are named xmin to zmax. Those without a kind are walls."""
    plan = [(low[0], low[1]), (high[0], low[1]), (high[0], high[1]), (low[0], high[1])]
    corners = " ".join(f"({x} {y} {z})" for z in (low[2], high[2]) for x, y in plan)
    boundary = {name: {"type": kinds.get(name, "wall"), "faces": f"(({face}))"} for name, face in BOX_FACES.items()}
    write(case, "system/blockMeshDict", {
        "vertices": f"({corners})",
        "blocks": f"(hex (0 1 2 3 4 5 6 7) ({' '.join(map(str, cells))}) simpleGrading ({grading}))",
        "boundary": f"({entries(boundary)})"})


def write_field(case: Path, name: str, dimensions: str, value: Any, usual: dict[str, Any],
                **patches: dict[str, Any]) -> None:
    """A uniform field. Patches that are not named get the usual condition, unless they are symmetric or empty."""
    conditions = {'".*"': usual, "symmetryPlane": {"type": "symmetryPlane"}, "empty": {"type": "empty"}, **patches}
    uniform = f"uniform {value}"
    write(case, f"0/{name}", {"dimensions": f"[{dimensions} 0 0 0]", "internalField": uniform,
                              "boundaryField": {patch: {"value": uniform, **each} for patch, each in conditions.items()}})


def write_control(case: Path, last_iteration: int) -> None:
    write(case, "system/controlDict", {
        "startFrom": "latestTime", "stopAt": "endTime", "endTime": last_iteration, "deltaT": 1, "writePrecision": 8,
        "writeControl": "timeStep", "writeInterval": last_iteration, "runTimeModifiable": "no"})


def schemes(divergences: dict[str, str]) -> dict[str, Any]:
    """For a steady state on an orthogonal mesh."""
    defaults = {"ddt": "steadyState", "grad": "Gauss linear", "laplacian": "Gauss linear orthogonal",
                "interpolation": "linear", "snGrad": "orthogonal"}
    return {**{f"{term}Schemes": {"default": scheme} for term, scheme in defaults.items()},
            "divSchemes": {"default": "Gauss linear", **divergences}, "wallDist": {"method": "meshWave"}}


def run(case: Path, *command: str) -> None:
    subprocess.run(command, cwd=case, env=os.environ | {"WM_PROJECT_DIR": "/usr/share/openfoam"},
                   stdout=subprocess.DEVNULL, check=True)


def solve_on_all_cores(case: Path, solver: str) -> Path:
    """Returns the folder of the last iteration."""
    cores = os.cpu_count()
    write(case, "system/decomposeParDict", {"method": "simple",
                                            "numberOfSubdomains": cores, "coeffs": {"n": f"({cores} 1 1)"}})
    run(case, "decomposePar")
    run(case, "mpirun", "--allow-run-as-root", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo",
        "-n", str(cores), solver, "-parallel")
    run(case, "reconstructPar", "-latestTime")
    return max(case.glob("[0-9]*"), key=lambda folder: float(folder.name))


def cell_values(file: Path) -> list[list[float]]:
    lines = file.read_text().split("internalField")[1].splitlines()
    return [[float(word) for word in line.strip("()").split()] for line in lines[3:3 + int(lines[1])]]
