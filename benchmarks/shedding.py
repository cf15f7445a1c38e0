#!/usr/bin/env python3
"""Runs examples/vortex-shedding.yaml and prints its figures. Arguments go to the run."""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COEFFICIENT = 20
DIAMETER = 0.1


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        case = ROOT / "examples/vortex-shedding.yaml"
        command = [str(ROOT / "quartet"), "run", str(case), "--out", folder, "--quiet"]
        subprocess.run(command + sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
        with open(Path(folder) / "monitors.csv", newline="") as file:
            rows = [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]
    rises = [
        a["time"] + (b["time"] - a["time"]) * a["lift"] / (a["lift"] - b["lift"])
        for a, b in zip(rows, rows[1:])
        if a["lift"] < 0 <= b["lift"]
    ]
    for start, end in list(zip(rises, rises[1:]))[-2:]:
        period = [row for row in rows if start <= row["time"] <= end]
        drag, lift = (COEFFICIENT * max(row[name] for row in period) for name in ("drag", "lift"))
        strouhal = DIAMETER / (end - start)
        print(f"to t = {end:.2f}: peak drag {drag:.4f}, peak lift {lift:.4f}, Strouhal {strouhal:.4f}")


if __name__ == "__main__":
    main()
