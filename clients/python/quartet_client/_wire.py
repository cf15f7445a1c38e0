"""Turns arrays into messages within the protocol's size, and back."""
from __future__ import annotations

from typing import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import coupling_pb2 as pb

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

_VALUES_PER_PART = 1 << 16
_POINTS_OF_VTK_TYPE = {1: 1, 3: 2, 5: 3, 9: 4, 10: 4, 12: 8, 13: 6, 14: 5, 21: 3, 22: 6, 23: 8, 24: 10, 25: 20,
                       26: 15, 28: 9, 29: 27}


def field_parts(name: str, values: Floats) -> Iterator[pb.FromParticipant]:
    flat = values.ravel()
    for first in range(0, flat.size, _VALUES_PER_PART):
        yield pb.FromParticipant(field=pb.FieldPart(name=name, values=flat[first:first + _VALUES_PER_PART].tolist()))


def mesh_parts(points: Floats, cells: Mapping[int, ArrayLike]) -> Iterator[pb.MeshPart]:
    for first in range(0, len(points), _VALUES_PER_PART // 4):
        yield pb.MeshPart(coordinates=points[first:first + _VALUES_PER_PART // 4].ravel().tolist())
    for vtk_type, listed in cells.items():
        rows = np.asarray(listed, dtype=np.int64)
        for first in range(0, len(rows), 4096):
            yield pb.MeshPart(cells=[pb.Cells(vtk_type=vtk_type, points=rows[first:first + 4096].ravel().tolist())])


def joined(parts: Sequence[Sequence[float]]) -> Floats:
    return np.concatenate([np.fromiter(part, np.float64, len(part)) for part in parts])


def cells_of(parts: Sequence[pb.MeshPart]) -> dict[int, Indices]:
    points: dict[int, list[int]] = {}
    for part in parts:
        for cells in part.cells:
            points.setdefault(cells.vtk_type, []).extend(cells.points)
    return {kind: np.array(flat, np.int64).reshape(-1, _POINTS_OF_VTK_TYPE[kind]) for kind, flat in points.items()}
