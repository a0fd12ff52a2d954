"""The decorators that compile kernels.

Kernels are serial and release the GIL; `engine.jit.threads` spreads them over the cores. numba's
own `parallel=True` aborts the process when two threads enter it at once.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import lower_builtin, type_callable

from engine.jit.cache import cache_folder

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")

_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the result in the user's cache."""
    folder = cache_folder()
    # numba reads this setting while it decorates. It is put back for the sake of other users of
    # numba in the same process.
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or before)
    try:
        return cast(F, numba.njit(function, nogil=True, cache=folder is not None, **_OPTIONS))
    finally:
        numba.config.CACHE_DIR = before


def helper(function: F) -> F:
    """Compile a function that only kernels call. Its code is cached inside theirs.

    It may not allocate arrays, and in return counts no references to them, which would cost the
    simulator half its speed.
    """
    return cast(F, numba.njit(function, no_cpython_wrapper=True, _nrt=False, **_OPTIONS))


def inlined(function: F) -> F:
    """Compile a helper of an inner loop, which must not cost a call."""
    options = {"no_cpython_wrapper": True, "_nrt": False, "forceinline": True}
    return cast(F, numba.njit(function, **options, **_OPTIONS))


def allocating(function: F) -> F:
    """Compile a helper that allocates arrays."""
    return cast(F, numba.njit(function, no_cpython_wrapper=True, _nrt=True, **_OPTIONS))


def variable(constant: T) -> T:
    """Hide that a value is constant, since numba compiles a helper anew for each literal."""
    return constant


type_callable(variable)(lambda _context: lambda constant: numba.types.unliteral(constant))
lower_builtin(variable, numba.types.Any)(
    lambda context, builder, signature, operands: context.cast(
        builder, operands[0], signature.args[0], signature.return_type
    )
)
