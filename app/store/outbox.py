"""Queries on webhooks and the messages that wait for them."""

from collections.abc import Sequence

from sqlalchemy import exists, func, select, update
from sqlalchemy.orm import Session

from app.errors import NotFoundError
from app.store.tables import DeliveryRow, WebhookRow


def list_webhooks(session: Session) -> Sequence[WebhookRow]:
    return session.scalars(select(WebhookRow).order_by(WebhookRow.id)).all()


def get_webhook(session: Session, webhook: str) -> WebhookRow:
    row = session.get(WebhookRow, webhook)
    if row is None:
        raise NotFoundError(f"there is no webhook {webhook}")
    return row


def webhooks_with_mail(session: Session, now: float) -> Sequence[WebhookRow]:
    due = exists().where(DeliveryRow.webhook == WebhookRow.id, DeliveryRow.due_at <= now)
    is_listening = WebhookRow.enabled, func.coalesce(WebhookRow.paused_until, 0) <= now
    return session.scalars(select(WebhookRow).where(*is_listening, due)).all()


def lock_next_due(session: Session, webhook: str, now: float) -> DeliveryRow | None:
    is_paused = exists().where(WebhookRow.id == webhook, WebhookRow.paused_until > now)  # by another worker, meanwhile
    due = select(DeliveryRow).where(DeliveryRow.webhook == webhook, DeliveryRow.due_at <= now, ~is_paused)
    return session.scalar(due.order_by(DeliveryRow.id).limit(1).with_for_update(skip_locked=True))


def find_delivery(session: Session, delivery: str) -> DeliveryRow | None:
    return session.get(DeliveryRow, delivery, with_for_update=True)


def list_failures(session: Session, after: str | None, limit: int) -> Sequence[DeliveryRow]:
    failed = select(DeliveryRow).where(DeliveryRow.error.is_not(None), DeliveryRow.id > (after or ""))
    return session.scalars(failed.order_by(DeliveryRow.id).limit(limit)).all()


def make_all_due(session: Session, webhook: str, now: float) -> None:
    session.execute(update(DeliveryRow).where(DeliveryRow.webhook == webhook).values(due_at=now, attempts=0))
