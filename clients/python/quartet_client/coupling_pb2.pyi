from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Accept(_message.Message):
    __slots__ = ["checkpoint", "step"]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    checkpoint: bool
    step: int
    def __init__(self, step: _Optional[int] = ..., checkpoint: bool = ...) -> None: ...

class Cells(_message.Message):
    __slots__ = ["points", "vtk_type"]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    VTK_TYPE_FIELD_NUMBER: _ClassVar[int]
    points: _containers.RepeatedScalarFieldContainer[int]
    vtk_type: int
    def __init__(self, vtk_type: _Optional[int] = ..., points: _Optional[_Iterable[int]] = ...) -> None: ...

class Failed(_message.Message):
    __slots__ = ["reason", "retry"]
    REASON_FIELD_NUMBER: _ClassVar[int]
    RETRY_FIELD_NUMBER: _ClassVar[int]
    reason: str
    retry: bool
    def __init__(self, reason: _Optional[str] = ..., retry: bool = ...) -> None: ...

class FieldPart(_message.Message):
    __slots__ = ["name", "values"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    name: str
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, name: _Optional[str] = ..., values: _Optional[_Iterable[float]] = ...) -> None: ...

class Finish(_message.Message):
    __slots__ = ["completed", "reason"]
    COMPLETED_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    completed: bool
    reason: str
    def __init__(self, completed: bool = ..., reason: _Optional[str] = ...) -> None: ...

class FromParticipant(_message.Message):
    __slots__ = ["failed", "field", "join", "mesh", "ready", "solved"]
    FAILED_FIELD_NUMBER: _ClassVar[int]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    JOIN_FIELD_NUMBER: _ClassVar[int]
    MESH_FIELD_NUMBER: _ClassVar[int]
    READY_FIELD_NUMBER: _ClassVar[int]
    SOLVED_FIELD_NUMBER: _ClassVar[int]
    failed: Failed
    field: FieldPart
    join: Join
    mesh: MeshPart
    ready: Ready
    solved: Solved
    def __init__(self, join: _Optional[_Union[Join, _Mapping]] = ..., mesh: _Optional[_Union[MeshPart, _Mapping]] = ..., ready: _Optional[_Union[Ready, _Mapping]] = ..., field: _Optional[_Union[FieldPart, _Mapping]] = ..., solved: _Optional[_Union[Solved, _Mapping]] = ..., failed: _Optional[_Union[Failed, _Mapping]] = ...) -> None: ...

class Join(_message.Message):
    __slots__ = ["from_checkpoint", "name"]
    FROM_CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    from_checkpoint: bool
    name: str
    def __init__(self, name: _Optional[str] = ..., from_checkpoint: bool = ...) -> None: ...

class MeshPart(_message.Message):
    __slots__ = ["cells", "coordinates"]
    CELLS_FIELD_NUMBER: _ClassVar[int]
    COORDINATES_FIELD_NUMBER: _ClassVar[int]
    cells: _containers.RepeatedCompositeFieldContainer[Cells]
    coordinates: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, coordinates: _Optional[_Iterable[float]] = ..., cells: _Optional[_Iterable[_Union[Cells, _Mapping]]] = ...) -> None: ...

class Ready(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class RunState(_message.Message):
    __slots__ = ["coupling_iterations", "done", "finish", "monitors", "steps", "time"]
    class MonitorsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    COUPLING_ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    DONE_FIELD_NUMBER: _ClassVar[int]
    FINISH_FIELD_NUMBER: _ClassVar[int]
    MONITORS_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    coupling_iterations: int
    done: float
    finish: Finish
    monitors: _containers.ScalarMap[str, float]
    steps: int
    time: float
    def __init__(self, steps: _Optional[int] = ..., time: _Optional[float] = ..., monitors: _Optional[_Mapping[str, float]] = ..., coupling_iterations: _Optional[int] = ..., done: _Optional[float] = ..., finish: _Optional[_Union[Finish, _Mapping]] = ...) -> None: ...

class Solve(_message.Message):
    __slots__ = ["attempt", "step", "time_end", "time_start"]
    ATTEMPT_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    TIME_END_FIELD_NUMBER: _ClassVar[int]
    TIME_START_FIELD_NUMBER: _ClassVar[int]
    attempt: int
    step: int
    time_end: float
    time_start: float
    def __init__(self, step: _Optional[int] = ..., attempt: _Optional[int] = ..., time_start: _Optional[float] = ..., time_end: _Optional[float] = ...) -> None: ...

class Solved(_message.Message):
    __slots__ = ["max_step"]
    MAX_STEP_FIELD_NUMBER: _ClassVar[int]
    max_step: float
    def __init__(self, max_step: _Optional[float] = ...) -> None: ...

class ToParticipant(_message.Message):
    __slots__ = ["accept", "field", "finish", "mesh", "solve", "welcome"]
    ACCEPT_FIELD_NUMBER: _ClassVar[int]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    FINISH_FIELD_NUMBER: _ClassVar[int]
    MESH_FIELD_NUMBER: _ClassVar[int]
    SOLVE_FIELD_NUMBER: _ClassVar[int]
    WELCOME_FIELD_NUMBER: _ClassVar[int]
    accept: Accept
    field: FieldPart
    finish: Finish
    mesh: MeshPart
    solve: Solve
    welcome: Welcome
    def __init__(self, mesh: _Optional[_Union[MeshPart, _Mapping]] = ..., welcome: _Optional[_Union[Welcome, _Mapping]] = ..., field: _Optional[_Union[FieldPart, _Mapping]] = ..., solve: _Optional[_Union[Solve, _Mapping]] = ..., accept: _Optional[_Union[Accept, _Mapping]] = ..., finish: _Optional[_Union[Finish, _Mapping]] = ...) -> None: ...

class WatchRequest(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Welcome(_message.Message):
    __slots__ = ["dimension", "point_count", "provides", "reads", "step", "time"]
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    POINT_COUNT_FIELD_NUMBER: _ClassVar[int]
    PROVIDES_FIELD_NUMBER: _ClassVar[int]
    READS_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    dimension: int
    point_count: int
    provides: _containers.RepeatedScalarFieldContainer[str]
    reads: _containers.RepeatedScalarFieldContainer[str]
    step: int
    time: float
    def __init__(self, dimension: _Optional[int] = ..., point_count: _Optional[int] = ..., reads: _Optional[_Iterable[str]] = ..., provides: _Optional[_Iterable[str]] = ..., step: _Optional[int] = ..., time: _Optional[float] = ...) -> None: ...
