"""An edit compiles only the kernels that depend on its file, and several processes share the compiling."""

import ast
import os
import subprocess
import sys

from solver.kernel.sources import ROOT, used_by

KERNELS = """
from solver.kernel.jit import kernel

@kernel
def double(number):
    return 2 * number

@kernel
def square(number):
    return number * number

def call_each():
    return double(1), square(1)
"""
PROGRAM = """
import time
from kernels import call_each, double, square
from solver.kernel.jit import IS_COMPILING
from solver.kernel.side_by_side import compile_side_by_side, uncompiled

assert {double, square} <= set(uncompiled())
share = "import kernels, solver.kernel.side_by_side as its; its.compile_only_unclaimed(); kernels.call_each()"
compile_side_by_side(share, 2)
while IS_COMPILING.is_set():
    time.sleep(0.05)
print(*call_each(), *(sum(one.stats.cache_hits.values()) for one in (double, square)))
"""


def test_a_kernel_depends_on_what_it_imports_and_on_nothing_else():
    used = used_by(ROOT / "solver/schedule/keep.py")
    assert ROOT / "solver/problem/teams/flow.py" in used
    assert ROOT / "solver/search/annealing/anneal.py" not in used


def test_the_solver_imports_itself_only_in_the_form_that_its_cache_follows():
    for file in (ROOT / "solver").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import):
                assert not any(one.name.startswith("solver") for one in node.names), file
            if isinstance(node, ast.ImportFrom) and (node.level or node.module.startswith("solver")):
                module = ROOT.joinpath(*node.module.split("."))
                assert (node.level, node.col_offset) == (0, 0), file
                assert not any((module / f"{one.name}.py").exists() for one in node.names), file


def test_what_other_processes_have_compiled_is_only_loaded(tmp_path):
    (tmp_path / "kernels.py").write_text(KERNELS)
    paths = os.pathsep.join([str(ROOT), str(tmp_path)])
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": paths}
    output = subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment, text=True)
    assert output.split() == ["2", "1", "1", "1"]
