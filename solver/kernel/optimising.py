"""Optimises a kernel in one pass, where Numba takes two.

Its first pass only serves to remove reference counts, which kernels lack. Unrolling loops and the highest level of
optimisation made no kernel measurably faster.
"""

from typing import Any

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target

SPEED_LEVEL = 2


class _OptimisedOnce(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        tuning = binding.create_pipeline_tuning_options(SPEED_LEVEL)
        tuning.loop_vectorization = True
        tuning.slp_vectorization = tuning.loop_unrolling = tuning.loop_interleaving = False
        builder = binding.create_pass_builder(self._codegen._tm, tuning)
        passes = builder.getModulePassManager()
        passes.add_refprune_pass()
        passes.run(self._final_module, builder)


def optimise_only_once() -> None:
    """It holds for all that this process compiles from then on."""
    codegen: Any = cpu_target.target_context.codegen()
    codegen._library_class = _OptimisedOnce
