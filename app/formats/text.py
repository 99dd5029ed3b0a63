"""Turns a file's bytes into text."""

from typing import NamedTuple

from bs4.dammit import UnicodeDammit

from app.errors import Doubt, InvalidError

WESTERN = "cp1252"


class Text(NamedTuple):
    characters: str
    encoding: str


def decode(content: bytes, encoding: str | None = None, code_page: str | None = None) -> Text:
    """A byte-order mark counts first, then `encoding`. With neither, it is UTF-8, or else in the `code_page`."""
    found = UnicodeDammit(content, user_encodings=[encoding] if encoding else ["utf-8", code_page or WESTERN])
    if found.unicode_markup is None or "\0" in found.unicode_markup:
        doubt = Doubt("the file is not text", "encoding", "save it as CSV in UTF-8, or set the option `encoding`")
        raise InvalidError.of([doubt.as_cause()])
    if encoding and found.original_encoding not in {encoding.lower(), found.detector.sniffed_encoding}:
        raise InvalidError(f"the file is not text in the encoding {encoding[:40]!r}; name one such as utf-8 or cp1250")
    return Text(found.unicode_markup, found.original_encoding or "utf-8")
