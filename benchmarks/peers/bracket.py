"""FEniCSx on ../bracket.yaml: bracket.py MESH. Both solves use CG, with BoomerAMG for heat and GAMG for the displacement."""
import sys
from typing import Any

import basix.ufl
import meshio
import numpy as np
import ufl
from dolfinx import fem, la, mesh
from mpi4py import MPI
from petsc4py import PETSc

from common import assemble_into, compiled, integral, report, solver

YOUNG, POISSON, EXPANSION, LENGTH = 2.1e11, 0.3, 1.2e-5, 0.12
SHEAR, LAME = YOUNG / (2 + 2 * POISSON), YOUNG * POISSON / ((1 + POISSON) * (1 - 2 * POISSON))


def read(path: str) -> Any:
    file = meshio.read(path, "gmsh") if MPI.COMM_WORLD.rank == 0 else None
    corners = np.zeros((0, 4)) if file is None else file.cells_dict["tetra"]
    geometry = ufl.Mesh(basix.ufl.element("P", "tetrahedron", 1, shape=(3,)))
    points = np.zeros((0, 3)) if file is None else file.points
    return mesh.create_mesh(MPI.COMM_WORLD, corners.astype(np.int64), geometry, points)


def faces_at(position: float) -> Any:
    return np.sort(mesh.locate_entities_boundary(domain, 2, lambda x: abs(x[0] - position) < 1e-9))


def rigid_body_modes(space: Any) -> Any:
    modes = []
    for translation, rotation in np.eye(6).reshape(6, 2, 3):
        modes.append(fem.Function(space))
        modes[-1].interpolate(lambda x: (translation + np.cross(rotation, x.T)).T)
    la.orthonormalize([mode.x for mode in modes])
    return PETSc.NullSpace().create(vectors=[mode.x.petsc_vec.copy() for mode in modes])


def solve(space: Any, equation: Any, values: dict[float, Any], preconditioner: dict[str, object]) -> Any:
    """`values` are the Dirichlet values on planes of constant x."""
    conditions = [fem.dirichletbc(value, fem.locate_dofs_topological(space, 2, faces_at(x)), space)
                  for x, value in values.items()]
    left = compiled(equation.lhs)
    stiffness = fem.petsc.assemble_matrix(left, bcs=conditions)
    right, solution = fem.petsc.create_vector(space), fem.Function(space)
    stiffness.assemble()
    stiffness.setOption(PETSc.Mat.Option.SPD, True)
    if space.value_size == 3:
        stiffness.setNearNullSpace(rigid_body_modes(space))
    assemble_into(right, compiled(equation.rhs), (left, conditions))
    fem.petsc.set_bc(right, conditions)
    solver(stiffness, {"ksp_type": "cg", "ksp_rtol": 1e-6} | preconditioner).solve(right, solution.x.petsc_vec)
    solution.x.scatter_forward()
    return solution


domain = read(sys.argv[1])
one = fem.Constant(domain, 1.0)
scalars = fem.functionspace(domain, ("P", 2))
T, s = ufl.TrialFunction(scalars), ufl.TestFunction(scalars)
warming = solve(scalars, ufl.inner(ufl.grad(T), ufl.grad(s)) * ufl.dx == fem.Constant(domain, 0.0) * s * ufl.dx,
                {0: 0.0, LENGTH: 300.0},
                {"pc_type": "hypre", "pc_hypre_boomeramg_coarsen_type": "HMIS", "pc_hypre_boomeramg_agg_nl": 1})

vectors = fem.functionspace(domain, ("P", 2, (3,)))
u, w = ufl.TrialFunction(vectors), ufl.TestFunction(vectors)
tip = ufl.ds(1, domain=domain, subdomain_data=mesh.meshtags(domain, 2, faces_at(LENGTH), 1))
internal_work = (2 * SHEAR * ufl.inner(ufl.sym(ufl.grad(u)), ufl.grad(w)) + LAME * ufl.div(u) * ufl.div(w)) * ufl.dx
external_work = (3 * LAME + 2 * SHEAR) * EXPANSION * warming * ufl.div(w) * ufl.dx - 5e6 * w[2] * tip
displacement = solve(vectors, internal_work == external_work, {0: np.zeros(3)},
                     {"pc_type": "gamg", "mg_levels_pc_type": "jacobi", "pc_gamg_coarse_eq_limit": 1000})
report("two solves", integral(compiled(displacement**2 * ufl.dx)) / integral(compiled(one * ufl.dx)))
