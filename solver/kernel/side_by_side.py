"""Compiles the kernels in several processes at once.

Only a call tells a kernel's types. So each process makes the same calls, and compiles the kernels that it reaches
first. Those that another process has claimed, it runs as plain Python.
"""

import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from solver.kernel.jit import CACHE_FOLDER, KERNELS
from solver.kernel.sources import ROOT


def uncompiled() -> list[Callable[..., Any]]:
    return [kernel for kernel, files in KERNELS.items() if files and files.is_empty]


def compile_side_by_side(script: str, processes: int) -> None:
    """The script must call `compile_only_unclaimed`, and then each kernel. What it leaves is compiled when called."""
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(CACHE_FOLDER)}
    with TemporaryDirectory(prefix="reshop-claims-") as claims:
        # An error of theirs comes again, and is then shown, when the kernel is called here.
        start = partial(subprocess.Popen, cwd=ROOT, env=environment, stderr=subprocess.DEVNULL)
        for process in [start([sys.executable, "-c", script, claims]) for _ in range(processes)]:
            process.wait()


def compile_only_unclaimed() -> None:
    claims = Path(sys.argv[1])
    kernel: Any
    for kernel in uncompiled():
        claim = claims / f"{kernel.py_func.__module__}.{kernel.py_func.__name__}"
        kernel._compile_for_args = partial(_compiled_or_plain, claim, kernel._compile_for_args, kernel.py_func)


def _compiled_or_plain(claim: Path, compile_for: Callable[..., Any], plain: Callable[..., Any], *arguments: Any) -> Any:
    try:
        claim.touch(exist_ok=False)
    except FileExistsError:
        return plain
    return compile_for(*arguments)
