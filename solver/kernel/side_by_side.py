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
from threading import Thread
from typing import Any

from solver.kernel.jit import CACHE_FOLDER, IS_COMPILING, KERNELS
from solver.kernel.sources import ROOT


def uncompiled() -> list[Callable[..., Any]]:
    return [kernel for kernel, files in KERNELS.items() if files and files.is_empty]


def compile_side_by_side(script: str, processes: int) -> None:
    """It returns at once, and `IS_COMPILING` is set until the processes end. What they leave is compiled when called.

    The script must call `compile_only_unclaimed`, and then each kernel.
    """
    IS_COMPILING.set()
    Thread(target=_run_to_their_end, args=[script, processes], name="compiler", daemon=True).start()


def _run_to_their_end(script: str, processes: int) -> None:
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(CACHE_FOLDER)}
    # An error of theirs comes again, and is then shown, when the kernel is called here.
    start = partial(subprocess.Popen, cwd=ROOT, env=environment, stderr=subprocess.DEVNULL)
    try:
        with TemporaryDirectory(prefix="reshop-claims-") as claims:
            for process in [start([sys.executable, "-c", script, claims]) for _ in range(processes)]:
                process.wait()
    finally:
        IS_COMPILING.clear()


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
