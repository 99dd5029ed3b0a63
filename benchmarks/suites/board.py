"""How long the board takes to show a picked alternative of 3,550 operations, and to open a plant of 20,000."""

import tempfile
from itertools import count
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

from app.client import Client
from benchmarks.generator import generate_real_floor
from benchmarks.report import Bench
from tests.support.launching import launch_chromium
from tests.support.processes import Processes

ALTERNATIVES, OPENINGS = 40, 5
NEXT_FRAME = "await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));"
PICK = f"""async (index) => {{
  const anyChange = {{ childList: true, characterData: true, subtree: true }};
  const title = document.querySelector("#upper h2");
  const drawn = new Promise((done) => new MutationObserver(done).observe(title, anyChange));
  const began = performance.now();
  document.querySelectorAll("#alternatives input")[index].click();
  await drawn;
  {NEXT_FRAME}
  return performance.now() - began;
}}"""
OPEN = f"""async (title) => {{
  while (!document.querySelector("#upper h2")?.textContent.startsWith(title)) await new Promise(requestAnimationFrame);
  {NEXT_FRAME}
  return performance.now();
}}"""
VIEW = f"""async (name) => {{
  const began = performance.now();
  document.querySelector(`#${{name}}-tab`).click();
  while (!document.querySelector(`#${{name}} table`)) await new Promise(requestAnimationFrame);
  {NEXT_FRAME}
  return performance.now() - began;
}}"""


class Plant:
    """With shifts, changeovers and tight due dates, so that most alternatives have many late orders to explain."""

    def __init__(self, processes: Processes, browser: Browser, *size: int) -> None:
        self.shop, self.browser = generate_real_floor(*size), browser
        self.client = Client(self.shop["id"], http=processes.serve(f"{self.shop['id']}.db").http())
        self.client.wait(str(self.client.create_shop({**self.shop, "jobs": self.shop["jobs"][:-10]})["run"]))

    def insert_rush_orders(self, **solve: Any) -> None:
        solve |= {"objective": "weighted_tardiness", "stability": "sequence"}
        self.client.wait(self.client.insert("rush", "2027-01-04T16:00:00Z", self.shop["jobs"][-10:], solve=solve)["id"])

    def page(self, wait_until: Any) -> Page:
        """In a browser that has nothing in its cache."""
        page = self.browser.new_page(viewport={"width": 1600, "height": 1000})
        page.goto(str(self.client.http.base_url), wait_until=wait_until)
        return page


def _pick_each(bench: Bench, page: Page) -> list[float]:
    unpicked = page.evaluate(
        "[...document.querySelectorAll('#alternatives input')].flatMap((one, n) => one.checked ? [] : [n])"
    )
    return [page.evaluate(PICK, index) for index in bench.track(unpicked)]


def _picks(bench: Bench, plant: Plant) -> dict[str, list[float]]:
    """The board fetches the alternatives ahead. For the second row, all but the first of those requests fail."""
    plant.insert_rush_orders(max_alternatives=ALTERNATIVES)
    with plant.page("networkidle") as page:
        times = {"3,550: pick an alternative": _pick_each(bench, page)}
        page.screenshot(path=bench.folder / "board.png")
        requests = count()
        page.route("**/alternatives/*", lambda route: route.abort() if next(requests) else route.continue_())
        page.reload(wait_until="networkidle")
        page.unroute_all()
        return times | {"3,550: pick one that has not been fetched ahead yet": _pick_each(bench, page)}


def _openings(plant: Plant, name: str, title: str, views: tuple[str, ...] = ()) -> dict[str, list[float]]:
    """The board counts as open once the chart with that title is drawn."""
    times: dict[str, list[float]] = {}
    for _ in range(OPENINGS):
        with plant.page("domcontentloaded") as page:
            times.setdefault(name, []).append(page.evaluate(OPEN, title))
            for view in views:
                times.setdefault(f"20,000: turn to {view.title()}", []).append(page.evaluate(VIEW, view))
    return times


def run(bench: Bench) -> None:
    with tempfile.TemporaryDirectory() as folder, Processes(Path(folder)) as processes, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        if not browser:
            bench.progress.console.print("board: skipped, as it needs Chromium")
            return
        times = _picks(bench, Plant(processes, browser, 200, 40, 3550))
        large = Plant(processes, browser, 1000, 100, 20_000)
        times |= _openings(large, "20,000: open the board", "Current plan", ("orders", "load", "lists"))
        large.insert_rush_orders()
        times |= _openings(large, "20,000: open it with alternatives to choose from", "Alternative")
        browser.close()
    rows = [[name, len(taken), round(median(taken)), round(max(taken))] for name, taken in times.items() if taken]
    bench.table("The board in headless Chromium.", ["operations: action", "times", "median ms", "slowest ms"], rows)
