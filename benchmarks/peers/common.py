"""What the FEniCSx peers share: a Newton step with a reusable PETSc solver, and printing."""
import time
from typing import Any

import dolfinx.fem.petsc  # noqa: F401
import ufl
from dolfinx import fem
from mpi4py import MPI
from petsc4py import PETSc

compile_seconds = 0.0


def compiled(form: Any) -> Any:
    """Compiles a form and keeps the time apart: it is not counted against the peer."""
    global compile_seconds
    start = time.perf_counter()
    result = fem.form(form)
    compile_seconds += time.perf_counter() - start
    return result


def solver(matrix: Any, options: dict[str, object]) -> Any:
    PETSc.Options().clear()
    for key, value in options.items():
        PETSc.Options()[key] = value
    ksp = PETSc.KSP().create(MPI.COMM_WORLD)
    ksp.setOperators(matrix)
    ksp.setFromOptions()
    return ksp


def assemble_into(vector: Any, form: Any, lifting: tuple[Any, list[Any]] | None = None) -> None:
    """`lifting` is a bilinear form with the Dirichlet conditions whose values move to this side."""
    with vector.localForm() as local:
        local.set(0)
    fem.petsc.assemble_vector(vector, form)
    if lifting:
        fem.petsc.apply_lifting(vector, [lifting[0]], [lifting[1]])
    vector.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)


def integral(form: Any) -> float:
    return float(MPI.COMM_WORLD.allreduce(fem.assemble_scalar(form)))


def report(note: str, answer: float) -> None:
    if MPI.COMM_WORLD.rank == 0:
        print(f"{note}\ncompile_seconds {compile_seconds:.3f}\nanswer {answer:.8g}")


class Newton:
    """Newton steps for a state that already meets its boundary values."""

    def __init__(self, residual: Any, state: Any, held: list[Any], options: dict[str, object]) -> None:
        self.state, self.held = state, held
        self.residual, self.jacobian = compiled(residual), compiled(ufl.derivative(residual, state))
        self.matrix, self.vector = fem.petsc.create_matrix(self.jacobian), fem.petsc.create_vector(state.function_space)
        self.update = fem.Function(state.function_space)
        self.ksp = solver(self.matrix, options)

    def step(self) -> None:
        self.matrix.zeroEntries()
        fem.petsc.assemble_matrix(self.matrix, self.jacobian, bcs=self.held)
        self.matrix.assemble()
        assemble_into(self.vector, self.residual)
        fem.petsc.set_bc(self.vector, self.held)
        self.ksp.solve(self.vector, self.update.x.petsc_vec)
        self.update.x.scatter_forward()
        self.state.x.array[:] -= self.update.x.array
