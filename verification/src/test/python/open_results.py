"""open_results.py DIR SIZE: opens a run of T = x + 2y with VTK, the library under ParaView, and with meshio.

The mesh has straight edges and flat faces, and its volume or area is SIZE.
"""
import sys
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOIOSS import vtkIOSSReader

LINEAR = {3: {4: vtk.VTK_TETRA, 5: vtk.VTK_PYRAMID, 6: vtk.VTK_WEDGE, 8: vtk.VTK_HEXAHEDRON},
          2: {3: vtk.VTK_TRIANGLE, 4: vtk.VTK_QUAD}}
# Before 9.7, VTK gets the volumes of its own reference cells of these types wrong.
MISMEASURED = (vtk.VTK_BIQUADRATIC_QUADRATIC_WEDGE, vtk.VTK_TRIQUADRATIC_HEXAHEDRON)


def cells(grid):
    return map(grid.GetCell, range(grid.GetNumberOfCells()))


def corner_count(cell):
    return cell.GetNumberOfEdges() - (cell.GetNumberOfFaces() - 2 if cell.GetCellDimension() == 3 else 0)


def check_nodes(grid):
    """The field is right, and each edge's middle node is where VTK expects it."""
    points = vtk_to_numpy(grid.GetPoints().GetData())
    assert np.allclose(vtk_to_numpy(grid.GetPointData().GetArray("temperature")), points @ [1, 2, 0], atol=1e-5)
    for cell in cells(grid):
        nodes = vtk_to_numpy(cell.GetPoints().GetData())
        for edge in map(cell.GetEdge, range(cell.GetNumberOfEdges())):
            on_edge = vtk_to_numpy(edge.GetPoints().GetData())
            assert np.allclose(on_edge[2:], on_edge[:2].mean(axis=0), atol=1e-5), "mid-side nodes are out of order"
        # VTK's reference pyramid is a collapsed cube, which no affine map gives.
        if corner_count(cell) != 5:
            reference = np.c_[np.reshape(cell.GetParametricCoords(), (-1, 3)), np.ones(len(nodes))]
            assert np.allclose(reference @ np.linalg.pinv(reference) @ nodes, nodes, atol=1e-5), "nodes are out of order"


def with_corners_only(grid, condition):
    """The grid with the cells that meet a condition made linear."""
    result = vtk.vtkUnstructuredGrid()
    result.SetPoints(grid.GetPoints())
    for cell in cells(grid):
        count = corner_count(cell) if condition(cell) else cell.GetNumberOfPoints()
        kind = LINEAR[cell.GetCellDimension()][count] if condition(cell) else cell.GetCellType()
        result.InsertNextCell(kind, count, [cell.GetPointId(i) for i in range(count)])
    return result


def check_sizes(grid, size):
    sizes = vtk.vtkCellSizeFilter()
    sizes.SetInputData(with_corners_only(grid, lambda cell: cell.GetCellType() in MISMEASURED))
    sizes.Update()
    measure = "Volume" if grid.GetCell(0).GetCellDimension() == 3 else "Area"
    found = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(measure))
    assert found.min() > 0, "a cell is inside out"
    assert np.isclose(found.sum(), size), f"the cells fill {found.sum()}"


def check_jacobians(grid):
    """The filter takes only linear cells, and in early releases no wedges or pyramids."""
    quality = vtk.vtkCellQuality()
    quality.SetInputData(with_corners_only(grid, lambda cell: True))
    quality.SetQualityMeasureToScaledJacobian()
    quality.SetUnsupportedGeometry(np.inf)
    quality.SetUndefinedQuality(np.inf)
    quality.Update()
    found = vtk_to_numpy(quality.GetOutput().GetCellData().GetArray("CellQuality"))
    for cell, jacobian in zip(cells(grid), found):
        assert jacobian > 0 and (jacobian < np.inf or corner_count(cell) in (5, 6)), f"a Jacobian is {jacobian}"


def leaves(blocks):
    walker = blocks.NewIterator()
    walker.InitTraversal()
    while not walker.IsDoneWithTraversal():
        yield walker.GetCurrentDataObject()
        walker.GoToNextItem()


folder = Path(sys.argv[1])
frame = folder / ElementTree.parse(folder / "results.pvd").find(".//DataSet").get("file")
vtu = vtk.vtkXMLUnstructuredGridReader()
vtu.SetFileName(str(frame))
vtu.Update()
grid = vtu.GetOutput()
check_nodes(grid)
check_sizes(grid, float(sys.argv[2]))
check_jacobians(grid)
assert np.allclose(vtk_to_numpy(grid.GetPointData().GetArray("heat_flux")), [-1, -2, 0], atol=1e-6)
hottest = grid.GetPointData().GetArray("temperature").GetRange()[1]

# meshio has no entry for VTK's quadratic wedge and pyramid, whoever wrote them.
if not {cell.GetCellType() for cell in cells(grid)} & {vtk.VTK_QUADRATIC_WEDGE, vtk.VTK_QUADRATIC_PYRAMID}:
    assert np.isclose(meshio.read(frame).point_data["temperature"].max(), hottest)

exodus = vtk.vtkExodusIIReader()
exodus.SetFileName(str(folder / "results.exo"))
exodus.UpdateInformation()
exodus.SetAllArrayStatus(exodus.NODAL, 1)
exodus.SetAllArrayStatus(exodus.GLOBAL, 1)
exodus.Update()
for block in leaves(exodus.GetOutput().GetBlock(0)):
    check_nodes(block)
    assert np.isclose(block.GetFieldData().GetArray("hottest").GetValue(0), hottest)

ioss = vtkIOSSReader()
ioss.SetFileName(str(folder / "results.exo"))
ioss.Update()
assert ioss.GetOutputDataObject(0).GetNumberOfElements(vtk.vtkDataObject.CELL) == grid.GetNumberOfCells()
