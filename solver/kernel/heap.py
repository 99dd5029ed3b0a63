"""A queue of events by time. `count` is an array with one entry: how many of the `events` are in it."""

import numpy as np

from solver.kernel.jit import Array, inlined, jitted

EVENT = np.dtype((np.record, [("time", np.int64), ("node", np.int64)]))


@jitted
def expect(events: Array, count: Array, time: int, node: int) -> None:
    row = int(count[0])
    count[0] += 1
    while row > 0 and events[(row - 1) >> 1].time > time:
        events[row] = events[(row - 1) >> 1]
        row = (row - 1) >> 1
    events[row].time = time
    events[row].node = node


@inlined
def take_first(events: Array, count: Array) -> int:
    """Returns the node of the earliest event."""
    node = int(events[0].node)
    count[0] -= 1
    last = count[0]
    row = 0
    child = 1
    while child < last:
        child += child + 1 < last and events[child + 1].time < events[child].time
        if events[child].time >= events[last].time:
            break
        events[row] = events[child]
        row = child
        child = 2 * row + 1
    events[row] = events[last]
    return node
