"""An external code's side of the stream."""
from __future__ import annotations

import os
import queue
from pathlib import Path
from typing import Callable, Iterator, Mapping, Sequence

import grpc
import numpy as np
from numpy.typing import ArrayLike

from . import _wire
from . import coupling_pb2 as pb
from ._endpoint import CouplingError, Endpoint, find


class Step:
    """One request to solve, from the state at the last accepted step.

    `number` counts on through the stages; step 0 asks for the values at the start of a transient.
    `attempt` counts from 1: at 1 the step before has been accepted; above it, start again from there.
    Fields belong to the time `end`, which equals `start` in a steady stage.
    """

    def __init__(self, solve: pb.Solve, points: _wire.Floats, given: Mapping[str, _wire.Floats]) -> None:
        self.number: int = solve.step
        self.attempt: int = solve.attempt
        self.start: float = solve.time_start
        self.end: float = solve.time_end
        self.points = points
        self._given = given
        self._provided: dict[str, _wire.Floats] = {}
        self._longest_next = 0.0
        self._failure: pb.Failed | None = None

    def read(self, name: str) -> _wire.Floats:
        """A field that the case lists under `reads`: a value for each point, or a row for a vector."""
        if name not in self._given:
            raise KeyError(f"the case does not list {name} under reads, but {list(self._given)}")
        values = self._given[name]
        return values if values.size == len(self.points) else values.reshape(len(self.points), -1)

    def provide(self, name: str, values: ArrayLike) -> None:
        """Returns a field that the case lists under `provides`, shaped likewise."""
        array = np.array(values, dtype=np.float64)
        # A transposed vector has the right number of values, so the run could not tell.
        if array.shape not in ((len(self.points),), self.points.shape):
            raise ValueError(f"{name} has the shape {array.shape}, not ({len(self.points)},) or {self.points.shape}")
        self._provided[name] = array

    def limit_next(self, length: float) -> None:
        """Keeps the next step from being longer than this."""
        self._longest_next = length

    def refuse(self, reason: str) -> None:
        """Asks for a shorter step instead of this one."""
        self._failure = pb.Failed(reason=reason, retry=True)

    def fail(self, reason: str) -> None:
        """Ends the run."""
        self._failure = pb.Failed(reason=reason)

    def _answer(self) -> Iterator[pb.FromParticipant]:
        if self._failure is not None:
            yield pb.FromParticipant(failed=self._failure)
            return
        for name, values in self._provided.items():
            yield from _wire.field_parts(name, values)
        yield pb.FromParticipant(solved=pb.Solved(max_step=self._longest_next))


class Participant:
    """Yields each `Step` until the run completes, and raises `CouplingError` if it does not.

    `points` has a row of undisplaced coordinates for each point; `cells` has, for each VTK type, a row of points
    for each cell. A step is answered when the loop's body ends; leaving the loop early drops out of the run.
    `start_step` and `start_time` are what the run goes on from: 0 at the start, later after a restart or a rejoin.
    """

    def __init__(self, endpoint: Endpoint, request: pb.Join, own_mesh: Sequence[pb.MeshPart],
                 on_checkpoint: Callable[[int], object] | None) -> None:
        self._on_checkpoint = on_checkpoint
        self._outgoing: queue.Queue[pb.FromParticipant | None] = queue.Queue()
        self._channel = endpoint.connect()
        call = self._channel.stream_stream(
            "/quartet.v1.Coupling/Participate", pb.FromParticipant.SerializeToString, pb.ToParticipant.FromString)
        self._incoming = call(iter(self._outgoing.get, None), metadata=endpoint.metadata)
        mesh = list(own_mesh)
        self._outgoing.put(pb.FromParticipant(join=request))
        for part in mesh:
            self._outgoing.put(pb.FromParticipant(mesh=part))
        self._outgoing.put(pb.FromParticipant(ready=pb.Ready()))
        while (message := self._receive()).HasField("mesh"):
            mesh.append(message.mesh)
        self.points = _wire.joined([part.coordinates for part in mesh]).reshape(-1, message.welcome.dimension)
        self.cells = _wire.cells_of(mesh)
        self.start_step: int = message.welcome.step
        self.start_time: float = message.welcome.time

    def __iter__(self) -> Iterator[Step]:
        parts: dict[str, list[Sequence[float]]] = {}
        try:
            while not (message := self._receive()).HasField("finish"):
                if message.HasField("field"):
                    parts.setdefault(message.field.name, []).append(message.field.values)
                elif message.HasField("solve"):
                    step = Step(message.solve, self.points, {name: _wire.joined(each) for name, each in parts.items()})
                    parts = {}
                    yield step
                    for answer in step._answer():
                        self._outgoing.put(answer)
                elif message.accept.checkpoint and self._on_checkpoint is not None:
                    self._on_checkpoint(message.accept.step)
        finally:
            self.close()

    def close(self) -> None:
        self._outgoing.put(None)
        self._channel.close()

    def _receive(self) -> pb.ToParticipant:
        try:
            message: pb.ToParticipant = next(self._incoming)
        except (grpc.RpcError, StopIteration) as lost:
            self.close()
            raise CouplingError(f"lost the run: {lost}") from lost
        if message.HasField("finish") and not message.finish.completed:
            self.close()
            raise CouplingError(f"the run has failed: {message.finish.reason}")
        return message


def join(results: str | os.PathLike[str], name: str, points: ArrayLike | None = None,
         cells: Mapping[int, ArrayLike] | None = None, timeout: float = 600, *,
         on_checkpoint: Callable[[int], object] | None = None, from_checkpoint: bool = False) -> Participant:
    """Joins the run that writes to a folder, waiting up to `timeout` seconds for it to start.

    Without `points`, fields are traded at the case's own nodes. With `cells` too, sources keep their integral.
    `on_checkpoint` is told the number of the step that was solved last, if the run checkpoints it.
    With `from_checkpoint`, a run that this code has dropped out of goes back to its last checkpoint.
    """
    if points is None and cells is not None:
        raise ValueError("cells need points")
    mesh = [] if points is None else list(_wire.mesh_parts(np.asarray(points, dtype=np.float64), cells or {}))
    return Participant(find(Path(results), timeout), pb.Join(name=name, from_checkpoint=from_checkpoint), mesh,
                       on_checkpoint)


def watch(results: str | os.PathLike[str], timeout: float = 600) -> Iterator[pb.RunState]:
    """Yields the state of a run, with its monitors, from now to its end."""
    endpoint = find(Path(results), timeout)
    with endpoint.connect() as channel:
        call = channel.unary_stream(
            "/quartet.v1.Coupling/Watch", pb.WatchRequest.SerializeToString, pb.RunState.FromString)
        try:
            yield from call(pb.WatchRequest(), metadata=endpoint.metadata)
        except grpc.RpcError as lost:
            raise CouplingError(f"lost the run: {lost}") from lost
