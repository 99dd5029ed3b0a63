"""Array chores without allocation, which NumPy's own versions need."""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from solver.kernel.jit import Array, inlined, jitted


@inlined
def copy(source: Array, target: Array) -> None:
    _move_memory(source, target)


def _move_memory(source: Array, target: Array) -> None:
    target[: len(source)] = source


@overload(_move_memory, jit_options={"_nrt": False})
def _compiled_move(source, target):  # type: ignore[no-untyped-def]
    return (lambda source, target: _memmove(source, target)) if source.dtype == target.dtype else None  # noqa: PLW0108


@intrinsic
def _memmove(_, source, target):  # type: ignore[no-untyped-def]
    def emit(context: Any, builder: Any, signature: Any, arrays: Any) -> None:
        read, write = (
            context.make_array(kind)(context, builder, array)
            for kind, array in zip(signature.args, arrays, strict=True)
        )
        cgutils.raw_memmove(builder, write.data, read.data, read.nitems, read.itemsize)

    return types.void(source, target), emit


@inlined
def fill(target: Array, value: int) -> None:
    for index in range(len(target)):
        target[index] = value


@jitted
def sort_by(items: Array, keys: Array, spare: Array) -> None:
    """A stable merge sort of `items` by `keys[item]`, quick when they are nearly in order."""
    width = 1
    while width < len(items):
        for low in range(0, len(items) - width, 2 * width):
            middle, high = low + width, min(low + 2 * width, len(items))
            if keys[items[middle - 1]] <= keys[items[middle]]:
                continue
            copy(items[low:middle], spare)
            left, right = 0, middle
            while left < width:
                if right < high and keys[items[right]] < keys[spare[left]]:
                    items[low + left + right - middle] = items[right]
                    right += 1
                else:
                    items[low + left + right - middle] = spare[left]
                    left += 1
        width *= 2


@jitted
def sort_scattered(items: Array, keys: Array, spare: Array, counts: Array) -> None:
    """As `sort_by`, for items far from their order: dealing them into buckets first keeps the time linear."""
    low = high = keys[items[0]]
    for item in items:
        low, high = min(low, keys[item]), max(high, keys[item])
    scale = (len(items) - 1) / (high - low + 1)
    fill(counts, 0)
    for item in items:
        counts[int((keys[item] - low) * scale) + 1] += 1
    for bucket in range(1, len(items)):
        counts[bucket] += counts[bucket - 1]
    copy(items, spare)
    for item in spare[: len(items)]:
        bucket = int((keys[item] - low) * scale)
        items[counts[bucket]] = item
        counts[bucket] += 1
    first = 0
    for last in counts[: len(items)]:
        if last > first + 1:
            sort_by(items[first:last], keys, spare)
        first = max(first, last)
