"""Queries on API keys."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.store.tables import KeyRow


def any_key(session: Session) -> bool:
    return session.scalar(select(KeyRow.name).limit(1)) is not None


def key_named(session: Session, name: str) -> KeyRow | None:
    return session.get(KeyRow, name)


def active_key(session: Session, digest: str) -> KeyRow | None:
    return session.scalar(select(KeyRow).where(KeyRow.digest == digest, KeyRow.revoked_at.is_(None)))


def list_keys(session: Session) -> Sequence[KeyRow]:
    return session.scalars(select(KeyRow).order_by(KeyRow.name)).all()
