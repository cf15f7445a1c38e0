"""Writes and runs OpenFOAM cases, for Debian's openfoam package."""
import os
import subprocess
from pathlib import Path
from typing import Any

CLASSES = {"U": "volVectorField"}


def entries(content: dict[str, Any]) -> str:
    return "".join(f"{key}\n{{\n{entries(value)}}}\n" if isinstance(value, dict) else f"{key} {value};\n"
                   for key, value in content.items())


def write(case: Path, name: str, content: dict[str, Any]) -> None:
    file = case / name
    kind = CLASSES.get(file.name, "volScalarField") if name.startswith("0/") else "dictionary"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(entries({"FoamFile": {"version": 2.0, "format": "ascii", "class": kind, "object": file.name}} | content))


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
