"""Stretches of time, each from its start up to but not including its end."""

from collections.abc import Iterable

FOREVER = 1 << 50
Span = tuple[int, int]


def merged(spans: Iterable[Span]) -> list[Span]:
    """In order, with those that touch or overlap made one, and empty ones left out."""
    result: list[Span] = []
    for start, end in sorted(spans):
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        elif start < end:
            result.append((start, end))
    return result


def clipped(spans: Iterable[Span], begin: int, end: int) -> list[Span]:
    result = []
    for start, stop in spans:  # Years of shifts pass through here, and `max` and `min` would take four times as long.
        first = begin if start < begin else start
        last = end if end < stop else stop
        if first < last:
            result.append((first, last))
    return result


def gaps(spans: Iterable[Span], begin: int, end: int) -> list[Span]:
    """The time from `begin` to `end` that no span covers."""
    edges = [begin, *(edge for span in merged(clipped(spans, begin, end)) for edge in span), end]
    return [(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True) if start < stop]


def without(spans: Iterable[Span], cuts: Iterable[Span], begin: int, end: int) -> list[Span]:
    return gaps([*gaps(spans, begin, end), *cuts], begin, end)
