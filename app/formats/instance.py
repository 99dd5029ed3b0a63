"""Reads flexible job shop benchmark instances, with machines counted from 0 or from 1."""

import re
from collections.abc import Iterator
from typing import Any

from app.errors import InvalidError
from app.shop.model import limits

START = "2027-01-04T06:00:00Z"
_WHOLE_NUMBER = re.compile(r"[0-9]{1,9}(\.0*)?")


class _Numbers:
    def __init__(self, lines: list[tuple[int, list[str]]]) -> None:
        self.words: Iterator[tuple[int, str]] = ((line, word) for line, words in lines for word in words)
        self.line = 0

    def take(self, what: str, least: int = 0, most: int = 10**9) -> int:
        self.line, word = next(self.words, (self.line, ""))
        if not word:
            raise InvalidError(f"the file ends where {what} should be")
        if not _WHOLE_NUMBER.fullmatch(word) or not least <= int(float(word)) <= most:
            raise InvalidError(
                f"line {self.line}: {what} must be a whole number from {least} to {most}, not {word[:20]!r}"
            )
        return int(float(word))


def read_instance(text: str) -> dict[str, Any]:
    """A shop's request body, without `id`. Machines are M1, M2, ... in either numbering; durations are minutes."""
    lines = [
        (number, words) for number, line in enumerate(text.splitlines(), 1) if (words := line.split("#")[0].split())
    ]
    if not lines or len(lines[0][1]) not in {2, 3}:
        raise InvalidError("an instance must open with a line that gives the numbers of jobs and machines")
    header, numbers = _Numbers(lines[:1]), _Numbers(lines[1:])
    job_count = header.take("the number of jobs", 1, limits.OPERATIONS)
    machine_count = header.take("the number of machines", 1, limits.MACHINES)
    jobs = [_job(numbers, f"job {number}", machine_count) for number in range(1, job_count + 1)]
    for line, word in numbers.words:
        raise InvalidError(f"line {line}: {word[:20]!r} follows the last of the {job_count} jobs")
    used = {machine for job in jobs for operation in job for machine in operation}
    if {0, machine_count} <= used:
        raise InvalidError(
            f"machines 0 and {machine_count} are both used, but the first line gives only {machine_count}"
        )
    from_zero = 0 in used or (machine_count not in used and len(lines[0][1]) == 2)
    return {
        "start": START,
        "machines": [{"id": f"M{number}"} for number in range(1, machine_count + 1)],
        "jobs": [
            {
                "id": f"J{number}",
                "operations": [
                    {
                        "id": str(10 * step),
                        "machines": {f"M{machine + from_zero}": time for machine, time in times.items()},
                    }
                    for step, times in enumerate(job, 1)
                ],
            }
            for number, job in enumerate(jobs, 1)
        ],
    }


def _job(numbers: _Numbers, name: str, machine_count: int) -> list[dict[int, int]]:
    operations = []
    for step in range(1, numbers.take(f"the number of operations of {name}", 1, limits.OPERATIONS) + 1):
        subject, times = f"{name}, operation {step}", dict[int, int]()
        for _ in range(numbers.take(f"the number of machines of {subject}", 1, limits.MACHINES)):
            machine = numbers.take(f"a machine of {subject}", 0, machine_count)
            time = numbers.take(f"a duration of {subject}")
            times[machine] = min(time, times.get(machine, time))  # some published files list a machine twice
        operations.append(times)
    return operations
