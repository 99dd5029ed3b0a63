"""Whether a shop has changed. It costs the same at any size, so a page can ask every second."""

from typing_extensions import TypedDict

from app.service.context import Service
from app.service.queries.connections import ConnectionView, connection_view
from app.shop.model.units import stamp
from app.store import connections, handouts, runs, shops


class Pulse(TypedDict):
    state: str  # It is another after every event and commit that changes the shop.
    run: str | None  # the one that awaits a choice
    handouts: int  # how often lists have been handed out
    failing_connections: list[ConnectionView]
    server_time: str


def read_pulse(service: Service, shop_id: str) -> Pulse:
    with service.database.read() as session:
        row = shops.get_shop(session, shop_id)
        live = runs.live_runs(session, shop_id)
        return Pulse(
            state=f"{row.revision or 0}-{row.token or ''}",
            run=live[-1].id if live else None,
            handouts=handouts.last_serial(session, shop_id),
            failing_connections=[connection_view(one) for one in connections.listed(session, shop_id) if one.error],
            server_time=stamp(int(service.now())),
        )
