"""FEniCSx on ../cavity.yaml: Taylor-Hood flow and quadratic temperature, full Newton, MUMPS."""
from typing import Any, Callable

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI

from common import Newton, compiled, integral, report

domain = mesh.create_unit_square(MPI.COMM_WORLD, 96, 96)
W = fem.functionspace(domain, basix.ufl.mixed_element(
    [basix.ufl.element("P", "triangle", degree, shape=shape) for degree, shape in [(2, (2,)), (1, ()), (2, ())]]))
w = fem.Function(W)
w.sub(2).interpolate(lambda x: 1 - x[0])
u, p, T = ufl.split(w)
a, q, s = ufl.TestFunctions(W)
Pr, Ra = 0.71, fem.Constant(domain, 1e3)
F = (ufl.dot(ufl.grad(u) * u, a) + Pr * ufl.inner(ufl.grad(u), ufl.grad(a)) - p * ufl.div(a) - q * ufl.div(u)
     - 1e-10 * p * q - Ra * Pr * (T - 0.5) * a[1]
     + ufl.dot(u, ufl.grad(T)) * s + ufl.dot(ufl.grad(T), ufl.grad(s))) * ufl.dx


def held(index: int, where: Callable[[Any], Any]) -> Any:
    space, _ = W.sub(index).collapse()
    facets = mesh.locate_entities_boundary(domain, 1, where)
    return fem.dirichletbc(fem.Function(space), fem.locate_dofs_topological((W.sub(index), space), 1, facets),
                           W.sub(index))


newton = Newton(F, w, [held(0, lambda x: np.full(x.shape[1], True)),
                       held(2, lambda x: np.isclose(x[0], 0) | np.isclose(x[0], 1))],
                {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps"})
du = ufl.split(newton.update)[0]
change, size = compiled(ufl.dot(du, du) * ufl.dx), compiled(ufl.dot(u, u) * ufl.dx)
total = 0
for Ra.value, tolerance in [(1e3, 0.1), (1e4, 0.1), (1e5, 0.1), (3e5, 0.1), (1e6, 1e-5)]:
    for _ in range(20):
        newton.step()
        total += 1
        if integral(change) < tolerance**2 * integral(size):
            break
report(f"newton {total}", integral(compiled((u[0] * T - T.dx(0)) * ufl.dx)))
