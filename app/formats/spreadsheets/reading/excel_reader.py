"""Run as a program: a workbook on standard input, its cells as a pickle on standard output.

A small file can describe a sheet of billions of cells, which the reader would try to allocate. In a process of its
own, with a memory limit, that harms nothing.
"""

import io
import pickle
import re
import sys
import zipfile
import zlib
from contextlib import suppress
from typing import Any

import xlrd
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY_BYTES = 768 << 20
_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']""")
_ODS_ERROR = re.compile(
    rb'<table:table-cell(?=[^<>]*calcext:value-type="error")(?:[^<>]*?( table:number-columns-repeated="\d+"))?[^<>]*'
)


def with_errors_as_text(content: bytes) -> bytes:
    """The reader takes an error value such as #N/A for an empty cell."""
    if not content.startswith(b"PK"):
        return content
    output, has_errors = io.BytesIO(), False
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(output, "w") as target:
        for name in dict.fromkeys(source.namelist()):
            part = source.read(name)
            if name == "content.xml":
                part, count = _ODS_ERROR.subn(rb'<table:table-cell\1 office:value-type="string"', part)
            else:
                part, count = _XLSX_ERROR.subn(rb'\1"str"', part) if name.endswith(".xml") else (part, 0)
            target.writestr(name, part)
            has_errors |= count > 0
    return output.getvalue() if has_errors else content


def add_xls_errors(content: bytes, sheets: dict[str, list[list[Any]]]) -> None:
    for sheet in xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True).sheets():
        for number, row in enumerate(sheets.get(sheet.name, [])[: sheet.nrows]):
            for column, cell in enumerate(sheet.row(number)[: len(row)]):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    row[column] = xlrd.error_text_from_code.get(cell.value, "#VALUE!")


def read_sheets(content: bytes) -> dict[str, list[list[Any]]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(with_errors_as_text(content)))
    shown = [
        one
        for one in book.sheets_metadata
        if (one.typ, one.visible) == (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
    ]
    sheets: dict[str, list[list[Any]]] = {
        one.name: book.get_sheet_by_name(one.name).to_python(skip_empty_area=False) for one in shown
    }
    if not content.startswith(b"PK"):
        with suppress(Exception):  # it is stricter than the reader, and may refuse a file that has worked
            add_xls_errors(content, sheets)
    return sheets


def main() -> None:
    if sys.platform == "linux":
        import resource  # noqa: PLC0415 (not on every system)

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        result: object = read_sheets(sys.stdin.buffer.read())
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError) as error:
        result = str(error)
    pickle.dump(result, sys.stdout.buffer)


if __name__ == "__main__":
    main()
