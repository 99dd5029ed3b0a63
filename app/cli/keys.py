"""`reshop keys`."""

from typing import Annotated

import typer

from app.cli.options import DatabaseOption, ShopsOption, open_service, print_rows
from app.service.admin import keys
from app.shop.model.units import stamp

cli = typer.Typer(help="Create, list and revoke API keys.", no_args_is_help=True)


@cli.command()
def create(
    name: Annotated[str, typer.Argument(help="Who holds it. History records this name.")],
    role: Annotated[keys.Role, typer.Option(case_sensitive=False)],
    shop: ShopsOption = None,
    database: DatabaseOption = None,
) -> None:
    """Print a new key. From the first one on, every request needs a key."""
    with open_service(database) as service:
        typer.echo(keys.create_key(service, name, role, shop or ()))
        typer.echo(f"Store this key now: {service.database} keeps only its hash.", err=True)


@cli.command("list")
def list_keys(database: DatabaseOption = None) -> None:
    """List the keys, revoked ones too."""
    with open_service(database) as service:
        rows = [
            (
                key.name,
                key.role,
                ", ".join(key.shops) or "all",
                stamp(int(key.created_at)),
                stamp(int(key.revoked_at)) if key.revoked_at else "",
            )
            for key in keys.list_keys(service)
        ]
    print_rows(["name", "role", "shops", "created", "revoked"], rows)


@cli.command()
def revoke(name: str, database: DatabaseOption = None) -> None:
    """Revoke a key, with immediate effect."""
    with open_service(database) as service:
        keys.revoke_key(service, name)
