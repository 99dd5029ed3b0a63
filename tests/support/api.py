"""The service inside the test's process, with a worker that works when told to."""

from threading import Event

from fastapi.testclient import TestClient

from app.api.application import create_app
from app.service.context import Service
from app.service.states import shop_now
from app.settings import Settings
from app.store import runs, shops
from app.worker.execution import Execution


class Api:
    """Relative paths are those of shop `s`."""

    # Preparing the routes takes longer than most tests. They hold no state, so all apps share them.
    _router = None

    def __init__(self, database, **settings):
        self.service = Service.open(Settings(database=database, threads=1, **settings))
        self.app = create_app(self.service)
        self.app.router = Api._router = Api._router or self.app.router
        self.http = TestClient(self.app, base_url="http://127.0.0.1", client=("127.0.0.1", 50000))

    def __enter__(self):
        self.http.__enter__()
        return self

    def __exit__(self, *details):
        self.http.__exit__(*details)
        self.service.close()

    def send(self, method, path, body=None, **options):
        return self.http.request(method, path if path.startswith("/") else f"/v1/shops/s/{path}", json=body, **options)

    def call(self, method, path, body, expect):
        response = self.send(method, path, body)
        assert response.status_code == expect, response.text
        return response.json() if response.content else None

    def get(self, path, expect=200):
        return self.call("GET", path, None, expect)

    def post(self, path, body=None, expect=200):
        return self.call("POST", path, body, expect)

    def create(self, shop, expect=201):
        return self.post("/v1/shops", shop, expect)

    def tell(self, event, expect=202):
        return self.post("events", event, expect)

    def work(self, only=None):
        with self.service.database.read() as session:
            waiting = sorted(run.id for run in runs.unfinished_runs(session))
        for run in [only] if only else waiting:
            Execution(self.service, run, "tester", Event()).carry_out()

    def stored_afresh(self, name):
        """Returns the shop as the database has it, and forgets all that was kept at hand."""
        self.service.revisions.clear()
        self.service.floors.clear()
        with self.service.database.read() as session:
            return shop_now(self.service, session, shops.get_shop(session, name))

    def solve(self, event):
        """Returns the run's id and its alternatives."""
        return self.finish(self.tell(event)["id"])

    def finish(self, run):
        self.work()
        view = self.get(f"runs/{run}?wait=30")  # A served worker may have taken it.
        assert view["status"] == "done", view
        return run, self.get(f"runs/{run}/alternatives")

    def commit(self, run, alternative, at=None, expect=200):
        name = alternative if isinstance(alternative, str) else alternative["id"]
        return self.post(f"runs/{run}/alternatives/{name}/commit", {"at": at}, expect)
