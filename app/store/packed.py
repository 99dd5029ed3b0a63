"""A JSON column whose large values are compressed. An ERP's lists are long, alike, and kept for good."""

import zlib
from base64 import b64decode, b64encode
from typing import Any

from pydantic_core import from_json, to_json
from sqlalchemy import JSON, Dialect, TypeDecorator

PACKED_FROM = 64 * 1024  # Bytes.
PACKED = "packed with zlib"  # No event has such a field.

Body = dict[str, Any]


class PackedJSON(TypeDecorator[Body]):
    impl = JSON
    cache_ok = True

    def process_bind_param(self, value: Body | None, dialect: Dialect) -> Body | None:
        text = to_json(value)
        return value if len(text) < PACKED_FROM else {PACKED: b64encode(zlib.compress(text)).decode()}

    def process_result_value(self, value: Body | None, dialect: Dialect) -> Body | None:
        return from_json(zlib.decompress(b64decode(value[PACKED]))) if value and PACKED in value else value
