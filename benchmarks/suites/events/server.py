"""A real server on SQLite, in a process of its own."""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import httpx

from app.client import Client
from tests.support.processes import ROOT, eventually

PATIENCE = 60  # Seconds for one request or one plan.


def seconds_for(call: Callable[[], object]) -> float:
    began = time.perf_counter()
    call()
    return time.perf_counter() - began


@contextmanager
def serving() -> Iterator[Client]:
    """Yields a client for the shop `s`, once the worker is ready."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "serve.log"
        command = [sys.executable, "-m", "app", "serve", "--port", "0", "--database", f"{folder}/events.db"]
        settings = {"RESHOP_REQUESTS_PER_SECOND": "1000000", "PYTHONUNBUFFERED": "1"}
        with log.open("w") as output:
            server = subprocess.Popen(command, cwd=ROOT, env=os.environ | settings, stdout=output, stderr=output)
        try:
            address = eventually(lambda: re.search(r"Serving on (http://[\d.]+:\d+)", log.read_text()))[1]
            with Client("s", http=httpx.Client(base_url=address, timeout=PATIENCE, trust_env=False)) as client:
                eventually(lambda: client.http.get("/readyz").is_success)
                yield client
        finally:
            server.kill()
            server.wait()
