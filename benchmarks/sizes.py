#!/usr/bin/env python3
"""Compares the default linear solver with both fixed choices, and the predicted memory with the peak, over a range of sizes.

    benchmarks/sizes.py [cavity] [lid] [block] [cantilever]
"""
from __future__ import annotations

import re
import subprocess
import sys

from compare import HERE, ROOT, ours

SIZES = {
    "cavity": [f"mesh.box.cells=[{n},{n}]" for n in (24, 64)],
    "lid": [f"parameters.n={n}" for n in (10, 14, 16, 20)],
    "block": [f"mesh.box.cells=[{n},{n},{n}]" for n in (18, 26, 36, 48)],
    "cantilever": [f"parameters.n={n}" for n in (5, 7, 10, 14)],
}
CHOICES = {"direct": "solve.linear={method: direct}", "multigrid": "solve.linear={preconditioner: multigrid}"}


def predicted(name: str, size: str) -> str:
    said = subprocess.run([ROOT / "quartet", "check", HERE / f"{name}.yaml", f"--set={size}"],
                          check=True, capture_output=True, text=True).stdout
    unknowns = sum(map(int, re.findall(r"(\d+) unknowns", said)))
    return f"{unknowns} unknowns, predicted {re.findall(r'Memory: about ([^,]+)', said)[0]}"


def sweep(name: str) -> None:
    for size in SIZES[name]:
        default = ours(HERE / f"{name}.yaml", size)
        others = {label: ours(HERE / f"{name}.yaml", size, setting) for label, setting in CHOICES.items()}
        print(f"{name}, {predicted(name, size)}: default {default};",
              *(f"{label} {cost};" for label, cost in others.items()),
              f"{default.seconds / min(cost.seconds for cost in others.values()):.2f} times the better one", flush=True)


if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(SIZES):
        sys.exit(__doc__)
    for asked in sys.argv[1:] or SIZES:
        sweep(asked)
