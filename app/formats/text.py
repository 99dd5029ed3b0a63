"""Decodes text files however they were saved."""

import codecs
import re

from charset_normalizer import from_bytes

from app.errors import InvalidError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_OTHER_CODE_PAGES = [
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp932",
    "gb18030",
    "cp949",
    "cp950",
]
# Read as Western text, other code pages give long runs of accented letters, or symbols inside words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[A-Za-z][¹³¿¥£¯¼¾Ÿ][A-Za-z]|\b[£¯¥][a-z]|\ufffd")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:2000]
    if sample.count(0) > len(sample) / 4:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    return None


def decode(content: bytes, encoding: str | None = None) -> str:
    """A byte-order mark outranks `encoding`, whose default is UTF-8."""
    encoding = _marked_encoding(content) or encoding or "utf-8"
    try:
        return content.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InvalidError(
            f"line {line} is not {encoding.removesuffix('-sig').upper()} text; save the file as UTF-8"
        ) from None
    except (LookupError, ValueError):
        raise InvalidError(f"{encoding[:40]!r} is not a text encoding such as utf-8 or cp1252") from None


def guess_code_page(content: bytes) -> str | None:
    """None for Unicode. No file says which code page it is in, so the user must be told of the guess."""
    if _marked_encoding(content) or "\ufffd" not in content.decode(errors="replace").replace(
        "\ufffd", "", content.count("\ufffd".encode())
    ):
        return None
    sample = b"\n".join(
        dict.fromkeys(re.findall(rb"[^,;\t\r\n]{0,200}[\x80-\xff][^,;\t\r\n]{0,200}", content[: 1 << 18]))
    )
    if not _NOT_WESTERN.search(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=_OTHER_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
