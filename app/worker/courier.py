"""Delivers the webhooks' messages, at least once each."""

import logging
import random
from contextlib import closing, suppress
from threading import Event, Thread

from app.errors import NotFoundError, UnavailableError
from app.service.context import Service
from app.shop.model.limits import DAY
from app.store import outbox
from app.store.tables import DeliveryRow, WebhookRow
from app.worker.sending import Refusal, Sender

log = logging.getLogger("reshop.webhooks")

LONGEST_UNASKED_PAUSE = 300
LEASE_SECONDS = 60  # after which a message whose courier died is due again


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
        with suppress(UnavailableError, NotFoundError), closing(Sender()) as sender:
            while not self.shutdown.is_set() and (message := self._lease(webhook)):
                refusal = sender.send(webhook, message)
                self._record(message.id, refusal)
                if refusal:
                    log.warning("webhook %s did not take %s: %s", webhook.id, message.id, refusal.reason)
                    return

    def _lease(self, webhook: WebhookRow) -> DeliveryRow | None:
        with self.service.database.write() as session:
            if message := outbox.lock_next_due(session, webhook.id, self.service.now()):
                message.due_at = self.service.now() + LEASE_SECONDS
            return message

    def _record(self, delivery: str, refusal: Refusal | None) -> None:
        with self.service.database.write() as session:
            message = outbox.find_delivery(session, delivery)
            if message and refusal:
                self._put_off(outbox.get_webhook(session, message.webhook), message, refusal)
            elif message:
                session.delete(message)

    def _put_off(self, webhook: WebhookRow, message: DeliveryRow, refusal: Refusal) -> None:
        now, asked = self.service.now(), min(refusal.retry_after, DAY)
        delays = [] if refusal.is_final else self.service.settings.webhook_retries[message.attempts :]
        message.attempts, message.error, message.due_at = message.attempts + 1, refusal.reason, None
        if delays:
            message.due_at = now + max(delays[0] * random.uniform(1, 1.1), asked)
        if refusal.asks_for_a_pause:
            webhook.paused_until = now + (asked or min([*delays[:1], LONGEST_UNASKED_PAUSE]))
        if refusal.is_final:
            webhook.enabled = False
