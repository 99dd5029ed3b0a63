"""`reshop serve` and `reshop worker`."""

import gc
import logging
import os
import signal
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread
from typing import Annotated

import typer
import uvicorn

import solver
from app.api.application import create_app
from app.api.guard import is_loopback
from app.cli.options import DatabaseOption, PortOption
from app.errors import ForbiddenError, UnavailableError
from app.logs import configure_logging
from app.service.admin.keys import HOW_TO_MAKE_A_KEY, has_keys
from app.service.context import Service
from app.settings import Settings, load_settings
from app.worker.process import Worker

log = logging.getLogger("reshop")

SWITCH_SECONDS = 0.0005  # beside a long computation, a request waits this long after each of its dozens of system calls
GC_THRESHOLDS = 200_000, 50, 10  # a large shop is millions of objects, and by default they are searched again and again


def serve(
    host: Annotated[str | None, typer.Option(help="Default: 127.0.0.1")] = None,
    port: PortOption = None,
    database: DatabaseOption = None,
    no_worker: Annotated[bool, typer.Option("--no-worker", help="Leave solving to `reshop worker`.")] = False,
) -> None:
    """Serve the API, with a worker."""
    run_server(load_settings(host=host, port=port, database=database), with_worker=not no_worker)


def worker(database: DatabaseOption = None) -> None:
    """Solve queued runs."""
    with _running(load_settings(database=database), with_worker=True) as (_, stopping):
        while not stopping.wait(0.5):
            pass


def run_server(settings: Settings, *, with_worker: bool, beside: Callable[[str], None] | None = None) -> None:
    """`beside` runs in a thread of its own, and is given the address."""
    listener = _listen(settings.host, settings.port)
    host, port = listener.getsockname()[:2]
    with listener, _running(settings, with_worker=with_worker, exposed=not is_loopback(host)) as (service, stopping):
        app = create_app(service, lambda: server.should_exit)
        server: uvicorn.Server = uvicorn.Server(
            uvicorn.Config(app, log_config=None, access_log=False, timeout_graceful_shutdown=5)
        )
        address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
        log.info("Serving on %s, with the database %s.", address, service.database)

        def stop_with_the_process() -> None:
            stopping.wait()
            server.should_exit = True

        Thread(target=stop_with_the_process, daemon=True).start()
        if beside:
            Thread(target=beside, args=[address], daemon=True).start()
        server.run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=2048
        )
    except OSError as error:
        reason = str(error.strerror).split(" (while")[0].lower()
        raise UnavailableError(f"cannot listen on {host}:{port}: {reason}; choose another --port or --host") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


@contextmanager
def _running(settings: Settings, *, with_worker: bool, exposed: bool = False) -> Iterator[tuple[Service, Event]]:
    """The event is set by Ctrl-C, by SIGTERM, or by the death of the worker's thread."""
    configure_logging(as_json=settings.json_logs)
    service, stopping = Service.open(settings), Event()
    if exposed and not has_keys(service):
        raise ForbiddenError(f"with no API key, only loopback can be served, not {settings.host}; {HOW_TO_MAKE_A_KEY}")
    gc.set_threshold(*GC_THRESHOLDS)
    sys.setswitchinterval(SWITCH_SECONDS)
    for number in (
        signal.SIGINT,
        signal.SIGTERM,
        getattr(signal, "SIGBREAK", signal.SIGTERM),
    ):  # Windows stops by break
        signal.signal(number, lambda *_: stopping.set())
    own_worker = Worker(service, on_exit=stopping.set) if with_worker else None
    if own_worker:
        own_worker.start()
    else:
        solver.begin_warming_up(kernels=solver.Kernels.TIMER)
    yield service, stopping
    crashed = own_worker is not None and own_worker.crashed
    if own_worker:
        own_worker.stop()
    service.close()
    log.info("Stopped.")
    if own_worker and own_worker.alive:
        os._exit(0)  # the compiler cannot be interrupted, and Python would crash on unloading it in mid-use
    if crashed:
        raise UnavailableError("the worker crashed; the log above says why")
