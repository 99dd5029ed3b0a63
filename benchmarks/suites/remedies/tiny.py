"""The overtime of a remedy against the least that there is."""

from app.shop.requests.defaults import with_defaults
from benchmarks.cases import unplanned
from benchmarks.report import Bench
from benchmarks.suites.remedies.asking import remedies_for
from tests.support.tiny.overtime import TinyShop

EVENINGS = [(90, 1), (45, 2)]  # Their minutes, and their number.


def against_exhaustive_search(bench: Bench) -> None:
    rows = []
    for minutes, days in bench.track(EVENINGS):
        pairs = []
        for seed in range(bench.pick(20, 150)):
            tiny = TinyShop(seed, minutes, days)
            shop = unplanned(tiny.body()).shop
            found = remedies_for(shop, ["T"], with_defaults(shop, {"iterations": 2}))
            free = [one["overtime"] for one in found if one["saved"] and not one["newly_late"]]
            pairs.append((min(free, default=None), tiny.least_overtime()))
        needing = sum(bool(least) for _, least in pairs)
        rows.append([days, len(pairs), needing, sum(ours != least for ours, least in pairs)])
    headings = ["evenings", "shops", "saved only by overtime", "not the least"]
    bench.table("Tiny shops, against exhaustive search over quarter hours.", headings, rows)
