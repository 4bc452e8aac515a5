"""nufht.h and nufht_integral.h, as ctypes sees them. It drops the interpreter lock in each call."""

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_uint, c_uint64, c_void_p
from pathlib import Path
from typing import Any


class Options(ctypes.Structure):
    _fields_ = (
        ("tol", c_double),
        ("method", c_int),
        ("threads", c_int),
        ("max_bytes", c_size_t),
        ("split", c_int),
        ("hankel_terms", c_int),
        ("min_size", c_size_t),
        ("oversampling", c_double),
        ("kernel", c_int),
        ("reserved", c_uint64 * 16),
    )


class IntegralOptions(ctypes.Structure):
    _fields_ = (
        ("transform", Options),
        ("max_nodes", c_size_t),
        ("taper", c_double),
        ("spline", c_int),
        ("description", c_void_p),
        ("description_size", c_size_t),
        ("reserved", c_uint64 * 16),
    )


class IntegralReport(ctypes.Structure):
    _fields_ = (
        ("error", c_double),
        ("relative_error", c_double),
        ("error_floor", c_double),
        ("nodes", c_size_t),
        ("warnings", c_uint),
        ("reserved", c_uint64 * 12),
    )


Function = ctypes.CFUNCTYPE(c_int, c_void_p, c_size_t, POINTER(c_double), POINTER(c_double))

_STATUS, _PLAN, _ARRAY = c_int, c_void_p, c_void_p
_POINTS = (c_size_t, _ARRAY)
_EXECUTE = (_STATUS, _PLAN, c_size_t, _ARRAY, _ARRAY)
_INTEGRAL_HEAD = (_STATUS, c_int, c_double, c_size_t)
_INTEGRAL_TAIL = (*_POINTS, _ARRAY, _ARRAY, POINTER(IntegralOptions), POINTER(IntegralReport))

# The result, then the arguments.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "default_options": (Options,),
    "status_message": (c_char_p, _STATUS),
    "method_name": (c_char_p, c_int),
    "version": (c_char_p,),
    "plan_create": (_STATUS, POINTER(_PLAN), c_double, *_POINTS, *_POINTS, POINTER(Options)),
    "execute": _EXECUTE,
    "execute_complex": _EXECUTE,
    "execute_transposed": _EXECUTE,
    "execute_transposed_complex": _EXECUTE,
    "plan_destroy": (None, _PLAN),
    "plan_method": (c_int, _PLAN),
    "plan_bytes": (c_size_t, _PLAN),
    "plan_error_floor": (c_double, _PLAN),
    "plan_expected_error": (c_double, _PLAN),
    "plan_describe": (c_size_t, _PLAN, c_char_p, c_size_t),
    "bessel_j": (_STATUS, c_double, *_POINTS, _ARRAY),
    "bessel_zeros": (_STATUS, c_double, *_POINTS),
    "gauss_legendre": (_STATUS, c_size_t, c_double, c_double, _ARRAY, _ARRAY),
    "default_integral_options": (IntegralOptions,),
    "warning_message": (c_char_p, c_uint),
    "integrate": (*_INTEGRAL_HEAD, Function, c_void_p, c_double, c_double, *_INTEGRAL_TAIL),
    "integrate_samples": (*_INTEGRAL_HEAD, *_POINTS, _ARRAY, *_INTEGRAL_TAIL),
}


def _load() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(str(Path(__file__).with_name("libnufht.so")))
    except OSError as error:
        raise ImportError(
            f"nufht cannot load its C library ({error}). Install the package with pip, on a "
            "machine that has FFTW 3, GSL and OpenMP."
        ) from error
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(loaded, f"nufht_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


library = _load()
