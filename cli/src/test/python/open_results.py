"""open_results.py DIR: opens a run of T = x + 2y on a unit box with VTK, the library under ParaView."""
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def check(grid):
    points = vtk_to_numpy(grid.GetPoints().GetData())
    assert np.allclose(vtk_to_numpy(grid.GetPointData().GetArray("temperature")), points @ [1, 2, 0], atol=1e-5)
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        nodes = vtk_to_numpy(cell.GetPoints().GetData())
        reference = np.c_[np.reshape(cell.GetParametricCoords(), (-1, 3)), np.ones(len(nodes))]
        assert np.allclose(reference @ np.linalg.pinv(reference) @ nodes, nodes, atol=1e-5), "nodes are out of order"


folder = Path(sys.argv[1])
vtu = vtk.vtkXMLUnstructuredGridReader()
vtu.SetFileName(str(folder / ElementTree.parse(folder / "results.pvd").find(".//DataSet").get("file")))
sizes = vtk.vtkCellSizeFilter()
sizes.SetInputConnection(vtu.GetOutputPort())
sizes.Update()
check(vtu.GetOutput())
assert np.allclose(vtk_to_numpy(vtu.GetOutput().GetPointData().GetArray("heat_flux")), [-1, -2, 0], atol=1e-6)
assert vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume")).min() >= 0, "a cell is inside out"

exodus = vtk.vtkExodusIIReader()
exodus.SetFileName(str(folder / "results.exo"))
exodus.UpdateInformation()
exodus.SetAllArrayStatus(exodus.NODAL, 1)
exodus.SetAllArrayStatus(exodus.GLOBAL, 1)
exodus.Update()
block = exodus.GetOutput().GetBlock(0).GetBlock(0)
check(block)
assert np.isclose(block.GetFieldData().GetArray("hottest").GetValue(0), 3)
