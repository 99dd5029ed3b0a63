"""`reshop webhooks`."""

import typer

from app.cli.options import DatabaseOption, ShopsOption, open_service, print_rows
from app.service.admin import webhooks
from app.service.queries import listing

cli = typer.Typer(help="Set where finished runs, failed runs and commits are announced.", no_args_is_help=True)


@cli.command()
def add(url: str, shop: ShopsOption = None, database: DatabaseOption = None) -> None:
    """Add a receiver, and print the secret with which it verifies signatures."""
    with open_service(database) as service:
        webhook = webhooks.add_webhook(service, url, shop or ())
    typer.echo(webhook.secret)
    typer.echo(f"Added {webhook.id}. Give the receiver this secret.", err=True)


@cli.command("list")
def list_webhooks(database: DatabaseOption = None) -> None:
    """List the receivers."""
    with open_service(database) as service:
        rows = [
            (one.id, one.url, ", ".join(one.shops) or "all", "on" if one.enabled else "off")
            for one in webhooks.list_webhooks(service)
        ]
    print_rows(["id", "address", "shops", "state"], rows)


@cli.command()
def remove(webhook: str, database: DatabaseOption = None) -> None:
    """Remove a receiver, with its undelivered messages."""
    with open_service(database) as service:
        webhooks.remove_webhook(service, webhook)


@cli.command()
def failures(limit: int = 100, database: DatabaseOption = None) -> None:
    """List the oldest messages whose last attempt failed."""
    with open_service(database) as service:
        found = listing.list_webhook_failures(service, None, max(limit, 1))["failures"]
    rows = [
        (one["id"], one["webhook"], one["type"], one["attempts"], one["next_attempt"] or "given up", one["error"])
        for one in found
    ]
    print_rows(["message", "webhook", "type", "attempts", "next attempt", "error"], rows)


@cli.command()
def retry(webhook: str, database: DatabaseOption = None) -> None:
    """Switch a receiver on, and send its undelivered messages again."""
    with open_service(database) as service:
        webhooks.retry_webhook(service, webhook)
