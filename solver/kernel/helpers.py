"""Lets kernels call plain Python functions, at a fraction of the compile time of `numba.njit`.

Numba optimises every function and turns it into machine code, together with all that it calls, once for each mix
of integer types. Here a helper is lowered once, and only the kernel that links it is optimised.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from numba import types
from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin


class _ForLinkingOnly(JITCodeLibrary):
    """It holds one helper, and only names those that this calls. A kernel then links each of them once."""

    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.callees: list[_ForLinkingOnly] = []

    def with_all_callees(self) -> list["_ForLinkingOnly"]:
        """Each comes after one of its callers, as linking takes in only what is called."""
        found = [self]
        for library in found:  # It grows meanwhile.
            found += [callee for callee in dict.fromkeys(library.callees) if callee not in found]
        return found

    def _optimize_final_module(self) -> None:
        """Left to the kernel."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _widened(kind: Any) -> Any:
    plain = types.unliteral(kind)
    return types.int64 if isinstance(plain, types.Integer) else plain


def register_helper(function: Callable[..., Any], inline: bool, counts_references: bool = False) -> None:
    @cache
    def lowered(arguments: tuple[Any, ...]) -> Any:
        flags: Any = compiler.Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model, flags.forceinline = counts_references, "numpy", inline
        typing, target = cpu_target.typing_context, cpu_target.target_context
        library = _ForLinkingOnly(target.codegen(), function.__name__)
        return compiler.compile_extra(typing, target, function, arguments, None, flags, {}, library)

    class Signature(AbstractTemplate):
        key = function

        def generic(self, arguments: Any, _: Any) -> Any:
            return lowered(tuple(map(_widened, arguments))).signature

    infer_global(function, types.Function(Signature))

    @lower_builtin(function, types.VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        helper = lowered(tuple(signature.args))
        caller = context.active_code_library
        if isinstance(caller, _ForLinkingOnly):
            caller.callees.append(helper.library)
        else:
            context.add_linking_libs(helper.library.with_all_callees())
        # Helpers raise nothing, so the caller needs no error branch.
        return context.call_internal_no_propagate(builder, helper.fndesc, signature, arguments)[1]
