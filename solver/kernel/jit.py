"""How kernels are compiled and where the machine code is kept."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from platformdirs import user_cache_path

from solver.kernel.helpers import register_helper
from solver.kernel.sealed import seal_cache_of

Array: TypeAlias = np.ndarray[Any, Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels never allocate, so reference counting is off: its atomic updates would make threads wait on each other.
_FLAGS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def _cache_folder() -> Path:
    """A writable folder named after the sources, as Numba does not notice a change in a file that a kernel calls."""
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    name = hashlib.sha256(sources).hexdigest()[:16]
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("reshop")) / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="reshop-kernels-"))
    return folder


CACHE_FOLDER = _cache_folder()
numba.config.CACHE_DIR = str(CACHE_FOLDER)


def kernel(function: Function) -> Function:
    """Compiled, cached and run without the GIL: the way from Python into the hot path."""
    dispatcher = numba.njit(nogil=True, cache=True, **_FLAGS)(function)
    seal_cache_of(dispatcher)
    return cast(Function, dispatcher)


def jitted(function: Function) -> Function:
    """Compiled when a kernel calls it, and plain Python when Python does."""
    register_helper(function, inline=False)
    return function


def inlined(function: Function) -> Function:
    """As `jitted`, for the few-line helpers of inner loops."""
    register_helper(function, inline=True)
    return function


def view(function: Function) -> Function:
    """As `inlined`, for helpers that return part of an array, which Numba allows only with reference counts."""
    register_helper(function, inline=True, counts_references=True)
    return function
