"""The tables. Times are Unix seconds. A change here needs a migration."""

from typing import Any, ClassVar, Literal

from sqlalchemy import JSON, BigInteger, Double, ForeignKey, Index, LargeBinary, MetaData, Text
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from app.messages.message import Message
from app.store.packed import PackedJSON

Status = Literal["queued", "running", "done", "failed", "cancelled", "superseded"]
UNFINISHED = ("queued", "running")


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: Text,
        Status: Text,
        int: BigInteger,
        float: Double,
        bytes: LargeBinary,
        dict[str, Any]: JSON,
        list[str]: JSON,
        list[Message]: JSON,
    }


def _shop_key(*, primary_key: bool = True) -> Mapped[str]:
    return mapped_column(ForeignKey("shops.id", ondelete="CASCADE"), primary_key=primary_key)


class ShopRow(Base):
    __tablename__ = "shops"

    id: Mapped[str] = mapped_column(primary_key=True)
    version: Mapped[int]  # 0 until the first schedule
    created_at: Mapped[float]
    revision: Mapped[int | None]
    token: Mapped[str | None]  # of that revision
    columns: Mapped[dict[str, Any] | None]  # which heading of its spreadsheets is which
    state: Mapped[bytes] = mapped_column(deferred=True, default=b"")  # from the first release, which had no revisions


class RevisionRow(Base):
    """See states/revisions.py."""

    __tablename__ = "revisions"

    shop: Mapped[str] = _shop_key()
    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    token: Mapped[str]
    base: Mapped[int]
    budget: Mapped[int]
    data: Mapped[bytes]


class JournalRow(Base):
    """An event, a commit, or a refused commit that moved the clock."""

    __tablename__ = "journal"
    __table_args__ = (
        Index("ix_journal_shop_event", "shop", "event"),
        Index("ix_journal_shop_retracts", "shop", "retracts"),
    )

    shop: Mapped[str] = _shop_key()
    before: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)  # the revision that it changed
    now: Mapped[int]  # the server's time
    event: Mapped[int | None]  # its serial
    run: Mapped[str | None]  # whose alternative was committed
    at: Mapped[int | None]  # where a commit or a retraction put the clock
    version: Mapped[int | None]
    retracts: Mapped[int | None]  # an entry
    reach: Mapped[int | None]  # the revision that a retraction went back to


class VersionRow(Base):
    __tablename__ = "versions"

    shop: Mapped[str] = _shop_key()
    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    at: Mapped[str]
    cause: Mapped[dict[str, Any]]
    actor: Mapped[str | None]
    created_at: Mapped[float]
    revision: Mapped[int | None]
    state: Mapped[bytes] = mapped_column(deferred=True, default=b"")  # as a shop's


class EventRow(Base):
    __tablename__ = "events"
    __table_args__ = (Index("ix_events_shop_serial", "shop", "serial", unique=True),)

    shop: Mapped[str] = _shop_key()
    source: Mapped[str] = mapped_column(primary_key=True)
    id: Mapped[str] = mapped_column(primary_key=True)
    serial: Mapped[int]
    type: Mapped[str]
    digest: Mapped[str]
    run: Mapped[str | None]
    version: Mapped[int | None]
    messages: Mapped[list[Message]]
    actor: Mapped[str | None]
    created_at: Mapped[float]
    counts: Mapped[dict[str, Any] | None]
    body: Mapped[dict[str, Any]] = mapped_column(PackedJSON, deferred=True)


class RunRow(Base):
    __tablename__ = "runs"
    __table_args__ = (
        Index("ix_runs_shop_id", "shop", "id"),
        Index("ix_runs_shop_live", "shop", "live"),
        Index("ix_runs_status", "status", "shop"),
        Index("ix_runs_expires_from", "expires_from"),
    )

    id: Mapped[str] = mapped_column(primary_key=True)
    shop: Mapped[str] = _shop_key(primary_key=False)
    status: Mapped[Status]
    live: Mapped[bool]  # neither a what-if, nor committed, nor superseded
    what_if: Mapped[bool]
    event: Mapped[str | None]
    request: Mapped[dict[str, Any]]
    named: Mapped[dict[str, Any] | None]  # the fields of the request that are no defaults
    effective_at: Mapped[str]
    decide_by: Mapped[str]
    messages: Mapped[list[Message]]
    actor: Mapped[str | None]
    progress: Mapped[float] = mapped_column(default=0.0)
    attempts: Mapped[int] = mapped_column(default=0)
    deliveries: Mapped[int] = mapped_column(default=0)
    worker: Mapped[str | None]
    error: Mapped[str | None]
    recommended: Mapped[str | None]
    superseded_by: Mapped[str | None]
    adapts: Mapped[bool | None]  # it retries an automatic commit that the floor had overtaken
    committed_alternative: Mapped[str | None]
    committed_version: Mapped[int | None]
    created_at: Mapped[float]
    started_at: Mapped[float | None]
    finished_at: Mapped[float | None]
    expires_from: Mapped[float | None]  # set while an ended run holds alternatives that may expire
    expired: Mapped[bool] = mapped_column(default=False)
    revision: Mapped[int | None]
    state: Mapped[bytes | None] = mapped_column(deferred=True)  # a what-if's delta, or the first release's whole shop
    to_save: Mapped[list[str] | None]  # set if it looks for remedies; empty for all late orders
    remedies: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)


class AlternativeRow(Base):
    __tablename__ = "alternatives"

    run: Mapped[str] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)
    id: Mapped[str] = mapped_column(primary_key=True)
    position: Mapped[int]
    metrics: Mapped[dict[str, Any]]
    timetable: Mapped[bytes]


class RetiredJobRow(Base):
    __tablename__ = "retired_jobs"
    __table_args__ = (Index("ix_retired_jobs_shop_retired_at", "shop", "retired_at"),)

    shop: Mapped[str] = _shop_key()
    id: Mapped[str] = mapped_column(primary_key=True)
    revision: Mapped[int] = mapped_column(primary_key=True, autoincrement=False, server_default="0")
    withdrawn_in: Mapped[int | None]
    retired_at: Mapped[int]
    state: Mapped[bytes]


class WorkerRow(Base):
    __tablename__ = "workers"

    id: Mapped[str] = mapped_column(primary_key=True)
    seen_at: Mapped[float]


class KeyRow(Base):
    __tablename__ = "api_keys"

    name: Mapped[str] = mapped_column(primary_key=True)
    digest: Mapped[str] = mapped_column(unique=True)
    role: Mapped[str]
    shops: Mapped[list[str]]  # empty for all
    created_at: Mapped[float]
    revoked_at: Mapped[float | None]


class WebhookRow(Base):
    __tablename__ = "webhooks"

    id: Mapped[str] = mapped_column(primary_key=True)
    url: Mapped[str]
    secret: Mapped[str]
    shops: Mapped[list[str]]  # empty for all
    enabled: Mapped[bool]
    paused_until: Mapped[float | None]  # it has asked for fewer requests


class DeliveryRow(Base):
    """A message not yet delivered."""

    __tablename__ = "deliveries"
    __table_args__ = (Index("ix_deliveries_webhook_due_at", "webhook", "due_at"),)

    id: Mapped[str] = mapped_column(primary_key=True)
    webhook: Mapped[str] = mapped_column(ForeignKey("webhooks.id", ondelete="CASCADE"))
    type: Mapped[str]
    payload: Mapped[str]
    attempts: Mapped[int]
    due_at: Mapped[float | None]  # None once given up
    error: Mapped[str | None]


class ConnectionRow(Base):
    """A source or a target."""

    __tablename__ = "connections"

    id: Mapped[str] = mapped_column(primary_key=True)
    shop: Mapped[str] = mapped_column(ForeignKey("shops.id", ondelete="CASCADE"))
    role: Mapped[str]
    kind: Mapped[str]
    settings: Mapped[dict[str, Any]]
    due_at: Mapped[float]
    holder: Mapped[str | None]  # the worker that has it in hand
    held_until: Mapped[float]
    good_at: Mapped[float | None]
    trouble: Mapped[str | None]  # why the other side cannot be used
    refusal: Mapped[str | None]  # why what it brought was not taken
    refused_at: Mapped[float | None]
    refusals: Mapped[int]
    written_version: Mapped[int]

    @property
    def error(self) -> str | None:
        return self.trouble or self.refusal


class HandoutRow(Base):
    """The list that a machine holds on paper."""

    __tablename__ = "handouts"

    shop: Mapped[str] = _shop_key()
    machine: Mapped[str] = mapped_column(primary_key=True)  # as it was called then
    serial: Mapped[int]  # Lists that were handed out together share it.
    paper: Mapped[dict[str, Any]]


class CounterRow(Base):
    __tablename__ = "counters"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[float]
