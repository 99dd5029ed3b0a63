"""Changes of one shop wait for each other here, where waiting holds neither a thread nor a connection."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from weakref import WeakValueDictionary

from app.errors import BusyError
from app.store.engine.locks import already_waited


class ShopQueues:
    def __init__(self, patience: float) -> None:
        self._patience, self._locks = patience, WeakValueDictionary[str, asyncio.Lock]()

    @asynccontextmanager
    async def turn(self, shop: str) -> AsyncIterator[None]:
        lock, began = self._locks.setdefault(shop, asyncio.Lock()), time.monotonic()
        try:
            async with asyncio.timeout(self._patience):
                await lock.acquire()
        except TimeoutError:
            raise BusyError(shop) from None
        token = already_waited.set(time.monotonic() - began)
        try:
            yield
        finally:
            already_waited.reset(token)
            lock.release()
