"""A xorshift generator whose state is an array, so that each searcher of the search draws its own numbers."""

import numpy as np

from solver.kernel.jit import Array, inlined


def new_generator(*seeds: int) -> Array:
    state = np.zeros(16, np.int64)  # padded, to keep two threads' states off one cache line
    state[0] = np.random.SeedSequence(seeds).generate_state(1, np.uint64).view(np.int64)[0] | 1
    return state


@inlined
def _next_bits(generator: Array) -> int:
    state = generator[0]
    state ^= state << 13
    state ^= (state >> 7) & 0x01FFFFFFFFFFFFFF
    state ^= state << 17
    generator[0] = state
    return int((state >> 20) & 0x7FFFFFFF)


@inlined
def below(generator: Array, limit: int) -> int:
    return (_next_bits(generator) * int(limit)) >> 31


@inlined
def uniform(generator: Array) -> float:
    """In (0, 1), so that its logarithm exists."""
    return (_next_bits(generator) + 0.5) / 2.0**31
