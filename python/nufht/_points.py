"""Bessel functions, their zeros and Gauss-Legendre rules, for laying out points."""

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Reals, real, reals, size
from ._errors import check
from ._library import library


def bessel_j(nu: float, x: ArrayLike) -> Reals:
    """J_nu(x), in the shape of x."""
    x = reals("x", x)
    values = np.empty_like(x)
    check(library.nufht_bessel_j(real("nu", nu), x.size, x.ctypes, values.ctypes))
    return values[()]


def bessel_zeros(nu: float, n: int) -> Reals:
    """The first n positive zeros of J_nu, ascending, to full precision."""
    zeros = np.empty(size("n", n))
    check(library.nufht_bessel_zeros(real("nu", nu), zeros.size, zeros.ctypes))
    return zeros


def gauss_legendre(n: int, a: float = -1.0, b: float = 1.0) -> tuple[Reals, Reals]:
    """The nodes, ascending, and the weights of the n-point Gauss-Legendre rule on [a, b]."""
    nodes, weights = np.empty((2, size("n", n)))
    a, b = real("a", a), real("b", b)
    check(library.nufht_gauss_legendre(nodes.size, a, b, nodes.ctypes, weights.ctypes))
    return nodes, weights
