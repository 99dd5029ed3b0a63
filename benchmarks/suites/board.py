"""How long the board takes from picking an alternative to showing it, on a shop of 3,550 operations."""

import tempfile
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from app.client import Client
from benchmarks.generator import generate_shop
from benchmarks.report import Bench
from tests.support.browser import launch
from tests.support.processes import Processes

PREFETCHED = 13
# Ends at the frame after the page has redrawn.
PICK = """async (index) => {
  const { changes } = await import("./static/store.js");
  const drawn = new Promise((done) => changes.addEventListener("change", done, { once: true }));
  const began = performance.now();
  document.querySelectorAll("#alternatives input")[index].click();
  await drawn;
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - began;
}"""


def run(bench: Bench) -> None:
    shop = generate_shop(200, 40, 3550)
    with tempfile.TemporaryDirectory() as folder, Processes(Path(folder)) as processes, sync_playwright() as playwright:
        browser = launch(playwright)
        if not browser:
            bench.progress.console.print("board: skipped, as it needs Chromium")
            return
        client = Client("large", http=processes.serve("board.db").http())
        client.wait(str(client.create_shop({**shop, "jobs": shop["jobs"][:-10]})["run"]))
        solve = {"objective": "total_workload", "max_alternatives": 24}
        client.wait(client.insert("rush", "2027-01-04T16:00:00Z", shop["jobs"][-10:], solve=solve)["id"])
        page = browser.new_page(viewport={"width": 1600, "height": 1000})
        page.goto(str(client.http.base_url), wait_until="networkidle")
        unpicked = page.evaluate(
            "[...document.querySelectorAll('#alternatives input')].flatMap((one, n) => one.checked ? [] : [n])"
        )
        times = {index: page.evaluate(PICK, index) for index in bench.track(unpicked)}
        page.screenshot(path=bench.folder / "board.png")
        browser.close()
    groups = {
        "fetched ahead, as the default 12 are": [taken for index, taken in times.items() if index < PREFETCHED],
        "fetched on picking": [taken for index, taken in times.items() if index >= PREFETCHED],
    }
    rows = [[name, len(taken), round(median(taken)), round(max(taken))] for name, taken in groups.items()]
    bench.table(
        "Picking an alternative of 3,550 operations, in headless Chromium.",
        ["alternative", "picks", "median ms", "slowest ms"],
        rows,
    )
