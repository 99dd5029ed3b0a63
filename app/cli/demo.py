"""`reshop demo`: the service, with an invented shop and a rush order to choose a schedule for."""

import json
import time
from contextlib import suppress
from importlib.resources import files
from typing import Annotated

import httpx
import typer
from rich.console import Console

from app.cli.options import PortOption
from app.cli.serve import run_server
from app.cli.table import alternatives_table
from app.client import Client, ProblemError
from app.settings import load_settings


def demo(
    port: PortOption = None,
    database: Annotated[str, typer.Option(help="Its shop `pumps` is made anew on every start.")] = "reshop-demo.db",
) -> None:
    """Serve a demo shop, post a rush order and show the alternatives."""
    run_server(load_settings(host="127.0.0.1", port=port, database=database), with_worker=True, beside=_play)


def _play(address: str) -> None:
    case = json.loads(files("app").joinpath("pumps.json").read_text(encoding="utf-8"))
    shop, event, console = case["shop"], case["event"], Console(highlight=False)
    http = httpx.Client(base_url=address, timeout=60, trust_env=False)
    with suppress(httpx.TransportError), Client(shop["id"], http=http) as client:  # the server may be stopped meanwhile
        while not http.get("/readyz").is_success:
            time.sleep(0.2)
        with suppress(ProblemError):
            client.delete_shop()
        if first_plan := client.create_shop(shop)["run"]:
            client.wait(first_plan)
        run = client.wait(client.insert(event["id"], event["at"], event["jobs"])["id"])
        console.print(f"\nThe rush order {event['jobs'][0]['id']} reaches a pump remanufacturing shop. The choices:")
        console.print(alternatives_table(client.alternatives(run["id"]), run["solve"], "minute"))
        console.print(
            f"\nReshop is serving on {address} (the planner's board) and {address}/docs (the API). Ctrl-C stops it.",
            soft_wrap=True,
        )
