#!/usr/bin/env python3
"""Kills, full disks, split networks and the cost of nodes, with real processes.

    benchmarks/resilience.py kills | full-disk | partition | slow-link | overhead

full-disk mounts a small file system, and partition and slow-link make network namespaces; those need root.
"""
from __future__ import annotations

import contextlib
import csv
import json
import os
import random
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Iterator, Sequence

QUARTET = str(Path(__file__).resolve().parent.parent / "quartet")
CASE = str(Path(__file__).resolve().parent / "driven-cavity.yaml")
Process = subprocess.Popen[bytes]


def size(cells: int, steps: int, *settings: str) -> list[str]:
    return [f"--set={each}" for each in (f"mesh.box.cells=[{cells}, {cells}]", f"solve.time.end={steps / 1000}", *settings)]


def run(out: str, *arguments: str) -> list[str]:
    return [QUARTET, "run", CASE, "--quiet", "--out", out, *arguments]


def shell(*command: str) -> float:
    start = time.monotonic()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.monotonic() - start


@contextlib.contextmanager
def started(command: Sequence[str]) -> Iterator[Process]:
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def rows(out: str) -> list[list[float]]:
    with contextlib.suppress(FileNotFoundError, ValueError), open(f"{out}/monitors.csv") as file:
        return [[float(cell) for cell in row] for row in list(csv.reader(file))[1:]]
    return []


def await_rows(out: str, count: int, process: Process) -> None:
    while len(rows(out)) < count:
        assert process.poll() is None, f"the run ended with status {process.returncode}"
        time.sleep(0.01)


def compare(out: str, whole: str) -> None:
    assert len(rows(out)) == len(rows(whole)), "rows are missing or doubled"
    for pattern in ("results.*.vtu", "results.pvd", "results.exo"):
        assert len(list(Path(out).glob(pattern))) == len(list(Path(whole).glob(pattern))), pattern
    assert Path(out, "results.pvd").read_text() == Path(whole, "results.pvd").read_text()
    assert Path(out, "results.exo").stat().st_size == Path(whole, "results.exo").stat().st_size
    worst = max(abs(a - b) / (1 + abs(b)) for x, y in zip(rows(out), rows(whole)) for a, b in zip(x, y))
    print(f"{len(rows(out))} rows, as in the unbroken run; they differ from it by at most {worst:.1e}")


def kills() -> None:
    """Small steps, each with fields and a checkpoint, so that many kills land in a write."""
    case = size(6, 1500, "output={checkpoint_every: 1}")
    shell(*run("whole", *case))
    dice = random.Random(1)
    for kill in range(20):
        before = len(rows("out"))
        with started(run("out", "--restart", *case)) as process:
            if kill % 4:
                await_rows("out", before + 2, process)
            time.sleep(dice.uniform(0, 1 if kill % 4 else 2))
            assert process.poll() is None, "the run ended before the kill"
        assert len(rows("out")) >= before - 1, "more than the step in hand was lost"
    shell(*run("out", "--restart", *case))
    compare("out", "whole")


def full_disk() -> None:
    case = size(6, 100, "output={checkpoint_every: 5}")
    shell(*run("whole", *case))
    os.mkdir("out")
    shell("mount", "-t", "tmpfs", "-o", "size=100k", "tmpfs", "out")
    needed = sum(file.stat().st_size + 4096 for file in Path("whole").rglob("*")) // 1024
    try:
        for tenths in range(1, 13):
            status = subprocess.run(run("out", "--restart", *case), stdout=subprocess.DEVNULL).returncode
            if status == 0:
                print(f"the disk filled {tenths - 1} times")
                break
            assert status == 5, status
            shell("mount", "-o", f"remount,size={needed * tenths // 10}k", "out")
        assert status == 0, "the run did not complete, even with room to spare"
        compare("out", "whole")
    finally:
        shell("umount", "out")


def node(join: str, bind: str, role: str) -> list[str]:
    return [QUARTET, "node", "--join", join, "--bind", bind, "--role", role, "--credentials", "trust"]


def placed(address: str, *places: str) -> list[str]:
    return ["--cluster", address, "--credentials", "trust", *(f"--place={place}" for place in places)]


@contextlib.contextmanager
def two_hosts() -> Iterator[list[list[str]]]:
    """The prefixes that run a command on 10.0.0.1 or 10.0.0.2. Each calls its end of their cable `cable`."""
    names = [f"quartet-{os.getpid()}-{side}" for side in (1, 2)]
    with contextlib.ExitStack() as stack:
        for name in names:
            shell("ip", "netns", "add", name)
            stack.callback(shell, "ip", "netns", "delete", name)
        shell("ip", "-n", names[0], *"link add name cable type veth peer name cable netns".split(), names[1])
        for side, name in enumerate(names, 1):
            for step in (f"address add 10.0.0.{side}/24 dev cable", "link set cable up", "link set lo up"):
                shell("ip", "-n", name, *step.split())
        yield [["ip", "netns", "exec", name] for name in names]


def partition() -> None:
    """The only node is cut off until both sides have given the other up, and then comes back."""
    case = size(8, 200, "solve.scheme=iterated")
    shell(*run("whole", *case))
    with two_hosts() as (near, far), started([*far, *node("10.0.0.1:2551", "10.0.0.2:2552", "b")]):
        with started([*near, *run("out", *case, *placed("10.0.0.1:2551", "heat=b"))]) as process:
            for count, seconds in ((30, 5), (100, 20)):
                await_rows("out", count, process)
                shell(*far, "ip", "link", "set", "cable", "down")
                print(f"cut for {seconds} s", flush=True)
                time.sleep(seconds)
                shell(*far, "ip", "link", "set", "cable", "up")
            assert process.wait() == 0
    compare("out", "whole")


def slow_link() -> None:
    """Single matrices take longer to cross than heartbeats may be missed for."""
    case = size(40, 1, "solve.time.method=euler")
    shell(*run("whole", *case))
    with two_hosts() as (near, far), started([*far, *node("10.0.0.1:2551", "10.0.0.2:2552", "a")]):
        for host in (near, far):
            shell(*host, *"tc qdisc add dev cable root tbf rate 4mbit burst 16k latency 400ms".split())
        print(f"{shell(*near, *run('out', *case, *placed('10.0.0.1:2551', 'flow=a'), '--wait=20')):.0f} s at 4 Mbit/s")
    compare("out", "whole")


def overhead() -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"

    def each_step(steps: int, *arguments: str) -> float:
        """Over the last two thirds, once the code is compiled."""
        with tempfile.TemporaryDirectory() as out, started(run(out, *arguments)) as process:
            await_rows(out, steps // 3, process)
            start = time.monotonic()
            await_rows(out, steps - 1, process)
            seconds = (time.monotonic() - start) / (steps - 1 - steps // 3)
            assert process.wait() == 0
            unknowns.append(sum(each["unknowns"] for each in json.loads(Path(out, "summary.json").read_text())
                                ["subsystems"].values()))
            return 1000 * seconds

    unknowns: list[int] = []
    with started(node(address, "127.0.0.1:0", "a")), started(node(address, "127.0.0.1:0", "b")):
        for cells, steps, setting in ((12, 450, "solve.scheme=staggered"), (60, 60, "solve.scheme=staggered"),
                                      (60, 30, "solve.jacobian=block"), (60, 30, "solve.jacobian=gathered")):
            case = size(cells, steps, setting, "output.fields=false")
            local = each_step(steps, *case)
            remote = each_step(steps, *case, *placed(address, "flow=a", "heat=b"))
            print(f"{unknowns[-1]} unknowns, {setting}: {local:.0f} ms a step here, {remote:.0f} ms on two nodes")


if __name__ == "__main__":
    trials = {"kills": kills, "full-disk": full_disk, "partition": partition, "slow-link": slow_link, "overhead": overhead}
    if len(sys.argv) != 2 or sys.argv[1] not in trials:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        subprocess.run([QUARTET, "credentials", "trust"], check=True, stderr=subprocess.DEVNULL)
        trials[sys.argv[1]]()
