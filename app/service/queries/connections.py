"""How a shop's sources and targets are doing. Their addresses are not shown."""

from typing_extensions import TypedDict

from app.service.context import Service
from app.shop.model.units import stamp
from app.store import connections, shops
from app.store.tables import ConnectionRow


class ConnectionView(TypedDict):
    id: str
    role: str  # source or target
    kind: str  # sql, folder or mqtt
    last_good: str | None  # when it last brought a good list or event, or was written to
    error: str | None


class ConnectionsView(TypedDict):
    connections: list[ConnectionView]


def read_connections(service: Service, shop_id: str) -> ConnectionsView:
    with service.database.read() as session:
        shops.get_shop(session, shop_id)
        rows = connections.listed(session, shop_id)
    return ConnectionsView(connections=list(map(connection_view, rows)))


def connection_view(row: ConnectionRow) -> ConnectionView:
    last_good = stamp(int(row.good_at)) if row.good_at else None
    return ConnectionView(id=row.id, role=row.role, kind=row.kind, last_good=last_good, error=row.error)
