"""Cache files with a checksum at their end. One that a power cut has emptied or torn is compiled again."""

import hashlib
import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile

_SEAL = hashlib.sha256().digest_size


def _is_whole(path: str) -> bool:
    try:
        content = Path(path).read_bytes()
    except OSError:
        return False
    return hashlib.sha256(content[:-_SEAL]).digest() == content[-_SEAL:]


class SealedFiles(IndexDataCacheFile):
    """A pickle ignores what follows it, so Numba reads these as it does its own."""

    @property
    def is_empty(self) -> bool:
        """The index is written before the machine code."""
        return not any(Path(self._data_path(name)).exists() for name in self._load_index().values())

    def _load_index(self) -> Any:
        return super()._load_index() if _is_whole(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_whole(self._data_path(name)) else None

    @contextmanager
    def _open_for_write(self, path: str) -> Iterator[io.BytesIO]:
        content = io.BytesIO()
        yield content
        with super()._open_for_write(path) as file:
            file.write(content.getvalue() + hashlib.sha256(content.getvalue()).digest())


def seal_cache_of(dispatcher: Any) -> SealedFiles | None:
    """Returns None under NUMBA_DISABLE_JIT, where a kernel has no cache."""
    if not hasattr(dispatcher, "_cache"):
        return None
    files: SealedFiles = dispatcher._cache._cache_file
    files.__class__ = SealedFiles
    return files
