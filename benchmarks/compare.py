#!/usr/bin/env python3
"""Times whole processes, on an otherwise idle Linux machine.

    benchmarks/compare.py [CASE ...]   against the peers: cavity, block, torch, bracket, furnace or lid
    benchmarks/compare.py growth       the first three at ten times the size
    benchmarks/compare.py start        a small case against a bare actor system

docs/performance.md says how to install the peers.
"""
from __future__ import annotations

import contextlib
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
CONDA = Path(os.environ.get("FENICSX") or Path.home() / "fenicsx") / "bin"
FENICSX = [str(CONDA / "mpiexec"), "-hosts", "localhost", "-n", str(os.cpu_count()), str(CONDA / "python")]
# The ranks use shared memory alone, and compile forms with the environment's own compiler.
FENICSX_SETTINGS = {"UCX_TLS": "self,sm", "FI_PROVIDER": "shm", "PATH": os.pathsep.join([str(CONDA), os.environ["PATH"]])}
PEERS = {**dict.fromkeys(["cavity", "block", "torch", "bracket"], FENICSX),
         **dict.fromkeys(["furnace", "lid"], ["/usr/bin/python3"])}
ONE_THREAD_A_RANK = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": "1"}
TENFOLD = {"cavity": "[304, 304]", "block": "[217, 217, 217]", "torch": "[323, 323, 34]"}


@dataclass
class Cost:
    seconds: float
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.gigabytes:.2f} GB"


def family(process: int) -> list[int]:
    return [process] + [member for children in Path(f"/proc/{process}/task").glob("*/children")
                        for child in children.read_text().split() for member in family(int(child))]


def measure(command: list[str], environment: dict[str, str] | None = None) -> Cost:
    """Memory is the sum of each process's peak. Time that the command reports as spent compiling is taken off."""
    peaks: dict[int, int] = {}
    start = time.monotonic()
    with subprocess.Popen(command, cwd=HERE / "peers", env={**os.environ, **(environment or {})},
                          stdout=subprocess.PIPE, text=True) as process:
        while process.returncode is None:
            with contextlib.suppress(OSError):
                for member in family(process.pid):
                    for kilobytes in re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{member}/status").read_text()):
                        peaks[member] = int(kilobytes)
            with contextlib.suppress(subprocess.TimeoutExpired):
                said = process.communicate(timeout=0.2)[0]
    seconds = time.monotonic() - start
    if process.returncode:
        sys.exit(f"{command} ended with status {process.returncode}")
    return Cost(seconds - sum(map(float, re.findall(r"^compile_seconds (\S+)", said, re.M))), sum(peaks.values()) * 1024e-9)


def mesh_of(case: Path) -> list[str]:
    """The mesh of a case that has a Gmsh script, made on first use."""
    script, made = case.with_suffix(".geo"), HERE / "target" / f"{case.stem}.msh"
    if not script.exists():
        return []
    if not made.exists() or made.stat().st_mtime < script.stat().st_mtime:
        made.parent.mkdir(exist_ok=True)
        subprocess.run(["gmsh", "-3", "-v", "2", "-format", "msh22", "-bin", "-o", made, script], check=True)
    return [str(made)]


def ours(case: Path, *settings: str) -> Cost:
    """Without settings, the answer must be the one that the case states."""
    with tempfile.TemporaryDirectory() as out:
        cost = measure([str(ROOT / "quartet"), "run", str(case), "--quiet", "--out", out,
                        *(f"--mesh={mesh}" for mesh in mesh_of(case)), *(f"--set={each}" for each in settings)])
        monitors = json.loads(Path(out, "summary.json").read_text())["monitors"]
    for name, wanted, percent in re.findall(r"# expect: (\w+) = (\S+) \+- (\S+)%", "" if settings else case.read_text()):
        if not abs(monitors[name] / float(wanted) - 1) <= float(percent) / 100:
            sys.exit(f"{case.stem} gives {monitors[name]}, which is not {wanted} within {percent}%")
    return cost


def in_turn(label: str, first: Callable[[], Cost], second: Callable[[], Cost], rounds: int) -> None:
    pairs = [(first(), second()) for _ in range(rounds)]
    a, b = (Cost(statistics.median(cost.seconds for cost in side), max(cost.gigabytes for cost in side))
            for side in zip(*pairs))
    ratio = statistics.median(later.seconds / earlier.seconds for earlier, later in pairs)
    print(f"{label}: {a}; then {b}; {ratio:.2f} times as long", flush=True)


def against_peer(name: str) -> None:
    case = HERE / f"{name}.yaml"
    environment = {**ONE_THREAD_A_RANK, **(FENICSX_SETTINGS if PEERS[name] == FENICSX else {})}
    in_turn(f"{name}, then its peer", lambda: ours(case),
            lambda: measure([*PEERS[name], f"{name}.py", *mesh_of(case)], environment), 3)


def growth() -> None:
    for name, cells in TENFOLD.items():
        in_turn(f"{name}, then tenfold", lambda: ours(HERE / f"{name}.yaml"),
                lambda: ours(HERE / f"{name}.yaml", f"mesh.box.cells={cells}"), 1)


def start() -> None:
    """The bare system has the launcher's flags, a class archive of its own, and only the jars that it needs."""
    jars = [HERE / "target/benchmarks.jar", *(jar for jar in (ROOT / "target/launcher/lib").iterdir()
                                              if re.match("akka-actor|akka-slf4j|scala-|config-|slf4j-", jar.name))]
    if not jars[0].exists():
        sys.exit("run mvn -Pbenchmarks package -DskipTests first")
    java = ["java", f"@{ROOT}/target/launcher/jvm.options", "-XX:+UseTransparentHugePages", "-XX:InitialRAMPercentage=4",
            "-cp", os.pathsep.join(map(str, jars))]
    main = "dev.quartet.benchmarks.internal.BareActorSystem"
    with tempfile.TemporaryDirectory() as folder:
        measure([*java, f"-XX:ArchiveClassesAtExit={folder}/bare.jsa", main])
        for label, flags in {"with": [f"-XX:SharedArchiveFile={folder}/bare.jsa"], "without": list[str]()}.items():
            in_turn(f"bare actors {label} an archive, then nafems-t4", lambda: measure([*java, *flags, main]),
                    lambda: ours(ROOT / "verification/core/nafems-t4.yaml"), 9)


if __name__ == "__main__":
    subprocess.run([ROOT / "quartet", "--version"], check=True)
    for asked in sys.argv[1:] or list(PEERS):
        if asked in PEERS:
            against_peer(asked)
        elif asked == "growth":
            growth()
        elif asked == "start":
            start()
        else:
            sys.exit(__doc__)
