"""Sends one message, signed as the Standard Webhooks specification says."""

import os
import ssl
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from typing import NamedTuple

import certifi
import httpx
from standardwebhooks import Webhook

from app.store.tables import DeliveryRow, WebhookRow

TIMEOUT_SECONDS = 15
OVERLOADED = HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.BAD_GATEWAY, HTTPStatus.GATEWAY_TIMEOUT


class Refusal(NamedTuple):
    reason: str
    is_final: bool = False
    retry_after: float = 0
    asks_for_a_pause: bool = False


class Sender:
    def __init__(self) -> None:
        self._http: httpx.Client | None = None

    def close(self) -> None:
        if self._http:
            self._http.close()

    def send(self, webhook: WebhookRow, message: DeliveryRow) -> Refusal | None:
        try:
            self._http = self._http or httpx.Client(verify=_trusted(), timeout=TIMEOUT_SECONDS, follow_redirects=False)
        except (OSError, ValueError, ImportError, httpx.InvalidURL) as error:
            # The error's own text may quote a proxy's address, password and all.
            kind = (
                "SSL_CERT_FILE or SSL_CERT_DIR"
                if isinstance(error, OSError)
                else "HTTP_PROXY, HTTPS_PROXY, ALL_PROXY or NO_PROXY"
            )
            return Refusal(f"the worker's {kind} cannot be used ({type(error).__name__})")
        now = datetime.now(UTC).replace(microsecond=0)
        headers = {
            "Content-Type": "application/json",
            "webhook-id": message.id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": Webhook(webhook.secret).sign(message.id, now, message.payload),
        }
        try:
            # As a stream, so that the receiver's body, however long, is never read.
            with self._http.stream("POST", webhook.url, content=message.payload, headers=headers) as reply:
                wish = _seconds_asked(reply.headers.get("Retry-After", ""), now)
        except Exception as error:  # noqa: BLE001 (whatever it is, it is listed with the message, which is tried again)
            return Refusal(f"{type(error).__name__}: {error}"[:200])
        if reply.is_success:
            return None
        status = reply.status_code
        return Refusal(f"HTTP {status}", status == HTTPStatus.GONE, wish, wish > 0 or status in OVERLOADED)


def _trusted() -> ssl.SSLContext:
    """The system's store, where a plant keeps its own authority, and the public ones; or just what a variable names."""
    file, folder = os.environ.get("SSL_CERT_FILE") or None, os.environ.get("SSL_CERT_DIR") or None
    context = ssl.create_default_context(cafile=file, capath=folder)
    if not file and not folder:
        context.load_verify_locations(certifi.where())
    return context


def _seconds_asked(retry_after: str, now: datetime) -> float:
    if retry_after.strip().isdecimal():
        return int(retry_after.strip()[:9])
    try:
        date = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return 0
    return max((date.replace(tzinfo=date.tzinfo or UTC) - now).total_seconds(), 0)
