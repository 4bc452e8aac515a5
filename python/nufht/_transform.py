"""The sum g_j = sum_k c_k J_nu(omega_j r_k), in one call or through a plan."""

import ctypes
import importlib
import math
import threading
import weakref
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import METHODS, Method, Numbers, options, points, real, reals, vectors
from ._errors import check
from ._library import library


class Plan:
    """The m x n matrix J_nu(omega_j r_k), ready to be applied to many vectors.

    SciPy's iterative solvers accept a plan as it is. Threads may share one, and then take turns;
    plans of their own run at once. The options are those of `transform`.
    """

    dtype = np.dtype(np.float64)
    __array_ufunc__ = None  # leaves `array @ plan` to __rmatmul__

    def __init__(
        self,
        nu: float,
        r: ArrayLike,
        omega: ArrayLike,
        *,
        tol: float = 1e-8,
        method: Method = "auto",
        threads: int = 0,
        max_bytes: int = 0,
    ) -> None:
        r, omega = points("r", r), points("omega", omega)
        self._nu = real("nu", nu)
        self._shape = (omega.size, r.size)
        self._lock = threading.Lock()
        self._plan = ctypes.c_void_p()
        # Not at exit, when a daemon thread may still be running the plan.
        weakref.finalize(self, library.nufht_plan_destroy, self._plan).atexit = False
        chosen = options(tol, method, threads, max_bytes)
        check(
            library.nufht_plan_create(
                self._plan, self._nu, r.size, r.ctypes, omega.size, omega.ctypes, chosen
            )
        )

    def _execute(self, name: str, source: Numbers, length: int) -> Numbers:
        batch = source.shape[:-1]
        result = np.empty((*batch, length), source.dtype)
        function = getattr(library, f"{name}_complex" if source.dtype.kind == "c" else name)
        with self._lock:
            check(function(self._plan, math.prod(batch), source.ctypes, result.ctypes))
        return result

    def execute(self, c: ArrayLike) -> Numbers:
        """g_j = sum_k c_k J_nu(omega_j r_k) along the last axis: (..., n) gives (..., m)."""
        m, n = self._shape
        return self._execute("nufht_execute", vectors("c", c, n), m)

    def execute_transposed(self, g: ArrayLike) -> Numbers:
        """c_k = sum_j g_j J_nu(omega_j r_k) along the last axis: (..., m) gives (..., n)."""
        m, n = self._shape
        return self._execute("nufht_execute_transposed", vectors("g", g, m), n)

    def matvec(self, c: ArrayLike) -> Numbers:
        """The matrix times a vector, or times the columns of an (n, k) array."""
        return self.execute(np.transpose(c)).T

    def rmatvec(self, g: ArrayLike) -> Numbers:
        """The transpose times a vector, or times the columns of an (m, k) array."""
        return self.execute_transposed(np.transpose(g)).T

    __call__ = execute
    __matmul__ = matmat = matvec
    __rmatmul__ = execute_transposed
    rmatmat = rmatvec

    def as_linear_operator(self) -> Any:
        """A scipy.sparse.linalg.LinearOperator, with its sums, products and adjoints."""
        return importlib.import_module("scipy.sparse.linalg").LinearOperator(
            self.shape,
            matvec=self.matvec,
            rmatvec=self.rmatvec,
            matmat=self.matmat,
            rmatmat=self.rmatmat,
            dtype=self.dtype,
        )

    @property
    def shape(self) -> tuple[int, int]:
        """(m, n): the numbers of frequencies and of points."""
        return self._shape

    @property
    def method(self) -> str:
        """The method asked for or, under "auto", the one that does most of the work."""
        return METHODS[int(library.nufht_plan_method(self._plan))]

    @property
    def nbytes(self) -> int:
        """The memory that the plan holds."""
        return int(library.nufht_plan_bytes(self._plan))

    @property
    def error_floor(self) -> float:
        """The error that rounding omega r leaves in any method."""
        return float(library.nufht_plan_error_floor(self._plan))

    @property
    def expected_error(self) -> float:
        """The bound on the relative 2-norm error for random coefficients."""
        return float(library.nufht_plan_expected_error(self._plan))

    def describe(self) -> str:
        """What the plan chose and why, for people to read."""
        text = ctypes.create_string_buffer(library.nufht_plan_describe(self._plan, None, 0) + 1)
        library.nufht_plan_describe(self._plan, text, len(text))
        return text.value.decode()

    def __repr__(self) -> str:
        return f"<nufht.Plan of order {self._nu:g}, shape {self.shape}, method {self.method}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a plan cannot be copied or pickled; make another from the same points")


def transform(
    nu: float,
    r: ArrayLike,
    c: ArrayLike,
    omega: ArrayLike,
    tol: float = 1e-8,
    *,
    method: Method = "auto",
    threads: int = 0,
    max_bytes: int = 0,
) -> Numbers:
    """g_j = sum_k c_k J_nu(omega_j r_k).

    Args:
        nu: any integer, or any real number above -1, up to 1e6 in size.
        r: n points, in any order.
        c: real or complex, of shape (n,), or (..., n) for a batch.
        omega: frequencies, of any shape.
        tol: the relative error allowed, in (0, 1).
        method: "auto", "direct", "subdivision" or "mellin".
        threads: at most this many; 0 for all.
        max_bytes: the most memory for the plan; 0 for half of the machine's.

    Returns:
        An array of shape c.shape[:-1] + omega.shape, complex if c is.
    """
    r, omega = points("r", r), reals("omega", omega)
    c = vectors("c", c, r.size)
    plan = Plan(nu, r, omega.ravel(), tol=tol, method=method, threads=threads, max_bytes=max_bytes)
    return plan.execute(c).reshape(c.shape[:-1] + omega.shape)[()]
