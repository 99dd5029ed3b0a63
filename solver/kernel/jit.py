"""How kernels are compiled and where the machine code is kept."""

import os
import tempfile
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from threading import Event
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from platformdirs import user_cache_path

from solver.kernel.helpers import register_helper
from solver.kernel.sealed import SealedFiles, seal_cache_of
from solver.kernel.sources import digest_of_all_used_by

Array: TypeAlias = np.ndarray[Any, Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels never allocate, so reference counting is off: its atomic updates would make threads wait on each other.
_FLAGS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def _cache_folder() -> Path:
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("reshop"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="reshop-kernels-"))
    return folder


CACHE_FOLDER = _cache_folder()
KERNELS: dict[Callable[..., Any], SealedFiles | None] = {}  # Each with its machine code's files.
IS_COMPILING = Event()  # In other processes.


def kernel(function: Function) -> Function:
    """Compiled, cached and run without the GIL: the way from Python into the hot path."""
    # Numba does not notice a change in a file that a kernel calls.
    numba.config.CACHE_DIR = str(CACHE_FOLDER / digest_of_all_used_by(Path(function.__code__.co_filename)))
    dispatcher = numba.njit(nogil=True, cache=True, **_FLAGS)(function)
    KERNELS[dispatcher] = seal_cache_of(dispatcher)
    return cast(Function, dispatcher)


def prompt_kernel(function: Function) -> Function:
    """As `kernel`, for callers who cannot wait. Until other processes have compiled it, it runs as plain Python."""
    compiled = kernel(function)
    files = KERNELS[compiled]

    @wraps(function)
    def call(*arguments: Any) -> Any:
        is_awaited = IS_COMPILING.is_set() and files is not None and files.is_empty
        return function(*arguments) if is_awaited else compiled(*arguments)

    return cast(Function, call)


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
