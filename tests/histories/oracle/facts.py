"""What the reports and the lists say of each step. This shares no code with the product."""

from itertools import pairwise
from math import inf

from tests.support.shops import minute

STARTED, PROGRESS, FINISHED = "operation_started", "operation_progress", "operation_finished"
PAUSED, RESUMED = "operation_paused", "operation_resumed"
BETWEEN = [PROGRESS, PAUSED, RESUMED]  # Reports with the same time count in this order.


class Facts:
    def __init__(self):
        self.reports = {}  # For each step, lists by type. Each report has its `minute`.
        self.statuses = {}  # For each step, the status by minute.
        self.left_out = {}  # When a list with statuses last left it out. If it had ended by then, that is a fact.

    def keep_only(self, steps):
        for known in (self.reports, self.statuses):
            for key in set(known) - set(steps):
                del known[key]

    def add_report(self, event):
        report = event | {"minute": minute(event["at"])}
        reports, kind = self.reports.setdefault((event["job"], event["operation"]), {}), event["type"]
        earlier = reports.get(kind, [])
        if kind == STARTED and earlier:
            first, second = _by_time([*earlier, report])
            if any(first["minute"] < pause["minute"] <= second["minute"] for pause in reports.get(PAUSED, [])):
                reports[STARTED] = [first]
                reports[RESUMED] = _by_time([*reports.get(RESUMED, []), second | {"type": RESUMED}])
                return
        if kind == FINISHED and earlier and "scrap" in earlier[0]:
            report.setdefault("scrap", earlier[0]["scrap"])
        reports[kind] = _by_time([*earlier, report]) if kind in BETWEEN else [report]

    def of(self, key, kind):
        return self.reports.get(key, {}).get(kind, [])

    def in_order(self, key):
        """In the order of the work."""
        between = _by_time([report for kind in BETWEEN for report in self.of(key, kind)])
        return [*self.of(key, STARTED), *between, *self.of(key, FINISHED)]

    def machines(self, key):
        return {report["machine"] for report in self.in_order(key)}

    def finish(self, key):
        return next((report["minute"] for report in self.of(key, FINISHED)), None)

    def start(self, key):
        """A start that follows a pause is a resumption."""
        start = next((report["minute"] for report in self.of(key, STARTED)), None)
        is_first = start is not None and all(pause["minute"] >= start for pause in self.of(key, PAUSED))
        return start if is_first else None

    def pauses(self, key):
        """Returns the time of each pause and of its resumption, which the last may lack."""
        start, finish = self.start(key), self.finish(key)
        resumptions = self.of(key, RESUMED) + (self.of(key, STARTED) if start is None else [])
        signs = [(one["minute"], False) for one in self.of(key, PAUSED)] + [
            (one["minute"], True) for one in resumptions
        ]
        signs = sorted(sign for sign in signs if (start or 0) <= sign[0] < (finish or inf))
        changes = [time for (_, ran), (time, runs) in pairwise([(0, True), *signs]) if ran != runs]
        return list(zip(changes[::2], [*changes[1::2], None], strict=False))

    def is_counted(self, key):
        return any("quantity_done" in report for report in self.in_order(key))

    def is_paused(self, key):
        return self.finish(key) is None and any(resumed is None for _, resumed in self.pauses(key))

    def scrap(self, key, until=inf):
        counts = [report["scrap"] for report in self.in_order(key) if "scrap" in report and report["minute"] <= until]
        return counts[-1] if counts else 0

    def listed(self, key, name):
        """Returns when lists called it that. A list that calls it open overrules those before it."""
        statuses = self.statuses.get(key, {})
        last_open = max((time for time, one in statuses.items() if one == "open"), default=-inf)
        return sorted(time for time, one in statuses.items() if one == name and time >= last_open)

    def signs(self, key):
        """Returns each time at which it was said to have begun."""
        reported = [report["minute"] for report in self.in_order(key)]
        return reported + self.listed(key, "running") + self.listed(key, "done")


def _by_time(reports):
    return sorted(reports, key=lambda report: report["minute"])
