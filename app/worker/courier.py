"""Delivers webhooks by the Standard Webhooks specification, at least once each."""

import logging
import random
from contextlib import suppress
from datetime import UTC, datetime
from http import HTTPStatus
from threading import Event, Thread
from typing import NamedTuple

import httpx
from standardwebhooks import Webhook

from app.errors import UnavailableError
from app.service.context import Service
from app.shop.model.limits import DAY
from app.store import outbox
from app.store.tables import DeliveryRow, WebhookRow

log = logging.getLogger("reshop.webhooks")

TIMEOUT_SECONDS = 15
LEASE_SECONDS = 60  # after which a message whose courier died is due again


class Refusal(NamedTuple):
    reason: str
    is_final: bool = False
    retry_after: int = 0


class Courier:
    """Each receiver gets a thread of its own, so a slow one delays only itself."""

    def __init__(self, service: Service, shutdown: Event) -> None:
        self.service, self.shutdown = service, shutdown
        self.threads: dict[str, Thread] = {}

    def make_rounds(self) -> None:
        with self.service.database.read() as session:
            waiting = outbox.webhooks_with_mail(session, self.service.now())
        self.threads = {name: thread for name, thread in self.threads.items() if thread.is_alive()}
        for webhook in waiting:
            if webhook.id not in self.threads:
                self.threads[webhook.id] = Thread(target=self._serve, args=[webhook], name=webhook.id, daemon=True)
                self.threads[webhook.id].start()

    def _serve(self, webhook: WebhookRow) -> None:
        """Stops at the first failure, which gives a struggling receiver a pause."""
        with suppress(UnavailableError), httpx.Client(timeout=TIMEOUT_SECONDS, follow_redirects=False) as http:
            while not self.shutdown.is_set() and (message := self._lease(webhook)):
                refusal = self._send(http, webhook, message)
                self._record(message.id, refusal)
                if refusal:
                    log.warning("webhook %s did not take %s: %s", webhook.id, message.id, refusal.reason)
                    return

    def _lease(self, webhook: WebhookRow) -> DeliveryRow | None:
        with self.service.database.write() as session:
            if message := outbox.lock_next_due(session, webhook.id, self.service.now()):
                message.due_at = self.service.now() + LEASE_SECONDS
            return message

    def _send(self, http: httpx.Client, webhook: WebhookRow, message: DeliveryRow) -> Refusal | None:
        now = datetime.now(UTC).replace(microsecond=0)
        headers = {
            "Content-Type": "application/json",
            "webhook-id": message.id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": Webhook(webhook.secret).sign(message.id, now, message.payload),
        }
        try:
            # As a stream, so that the receiver's body, however long, is never read.
            with http.stream("POST", webhook.url, content=message.payload, headers=headers) as reply:
                wish = reply.headers.get("Retry-After", "")[:9]
        except (httpx.HTTPError, UnicodeError) as error:
            return Refusal(f"{type(error).__name__}: {error}"[:200])
        if reply.is_success:
            return None
        return Refusal(
            f"HTTP {reply.status_code}", reply.status_code == HTTPStatus.GONE, int(wish) if wish.isdecimal() else 0
        )

    def _record(self, delivery: str, refusal: Refusal | None) -> None:
        with self.service.database.write() as session:
            message = outbox.find_delivery(session, delivery)
            if message and not refusal:
                session.delete(message)
            elif message and refusal:
                delays = [] if refusal.is_final else self.service.settings.webhook_retries[message.attempts :]
                message.attempts, message.error, message.due_at = message.attempts + 1, refusal.reason, None
                if delays:
                    delay = max(delays[0] * random.uniform(1, 1.1), min(refusal.retry_after, DAY))
                    message.due_at = self.service.now() + delay
                if refusal.is_final:
                    outbox.get_webhook(session, message.webhook).enabled = False
