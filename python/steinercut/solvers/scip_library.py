"""The functions of SCIP's LP interface, in the library that PySCIPOpt has loaded."""

import ctypes
from collections.abc import Iterator
from contextlib import suppress
from ctypes import c_char_p, c_double, c_int, c_uint, c_void_p
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pyscipopt

# The major versions of SCIP whose lpi.h has the signatures below. A wrong one would corrupt memory.
KNOWN_VERSIONS = (10,)


def _array_of(kind: type) -> Any:
    """Return an argument type that takes a contiguous array of this kind, or None for NULL."""

    class Array:
        @staticmethod
        def from_param(array: Any) -> c_void_p | None:
            if array is None:
                return None
            if array.dtype != kind or not array.flags.c_contiguous:
                raise TypeError(f"expected a contiguous array of {kind.__name__}")
            return c_void_p(array.ctypes.data)

    return Array


_INTS = _array_of(np.int32)
_REALS = _array_of(np.float64)
_LP = c_void_p
_CODE = c_int
_BOOL = c_uint
# Names, the number of entries, and the starts, indices and values of a sparse matrix.
_ENTRIES = (c_void_p, c_int, _INTS, _INTS, _REALS)
# The result and the arguments of each function, whose name begins with SCIPlpi.
_SIGNATURES = {
    "Create": (_CODE, ctypes.POINTER(_LP), c_void_p, c_char_p, c_int),
    "Free": (_CODE, ctypes.POINTER(_LP)),
    "Infinity": (c_double, _LP),
    "SetIntpar": (_CODE, _LP, c_int, c_int),
    "SetRealpar": (_CODE, _LP, c_int, c_double),
    "AddCols": (_CODE, _LP, c_int, _REALS, _REALS, _REALS, *_ENTRIES),
    "AddRows": (_CODE, _LP, c_int, _REALS, _REALS, *_ENTRIES),
    "DelRowset": (_CODE, _LP, _INTS),
    "DelColset": (_CODE, _LP, _INTS),
    "ChgObj": (_CODE, _LP, c_int, _INTS, _REALS),
    "ChgBounds": (_CODE, _LP, c_int, _INTS, _REALS, _REALS),
    "ChgSides": (_CODE, _LP, c_int, _INTS, _REALS, _REALS),
    "SolveDual": (_CODE, _LP),
    "SolvePrimal": (_CODE, _LP),
    "ClearState": (_CODE, _LP),
    "IsOptimal": (_BOOL, _LP),
    "IsIterlimExc": (_BOOL, _LP),
    "IsPrimalInfeasible": (_BOOL, _LP),
    "HasDualRay": (_BOOL, _LP),
    "GetObjval": (_CODE, _LP, _REALS),
    "GetSol": (_CODE, _LP, _REALS, _REALS, _REALS, _REALS, _REALS),
    "GetDualfarkas": (_CODE, _LP, _REALS),
    "GetBase": (_CODE, _LP, _INTS, _INTS),
    "SetBase": (_CODE, _LP, _INTS, _INTS),
}


@cache
def declared_library() -> ctypes.CDLL | None:
    """Return None if the library hides these functions, or is of a version that we do not know."""
    for place in _places_of_scip():
        with suppress(OSError, AttributeError):
            library = ctypes.CDLL(place)
            library.SCIPmajorVersion.argtypes = []
            if library.SCIPmajorVersion() not in KNOWN_VERSIONS:
                return None
            for name, (result, *arguments) in _SIGNATURES.items():
                function = getattr(library, f"SCIPlpi{name}")
                function.restype = result
                function.argtypes = arguments
            return library
    return None


def _places_of_scip() -> Iterator[str]:
    # Outside Windows, a lookup in the extension module goes on into the libraries that it needs.
    extension = Path(pyscipopt.scip.__file__)
    yield str(extension)
    yield from map(str, extension.parents[1].glob("pyscipopt*/libscip*.dll"))
    yield "libscip"
