"""Run as a program: a workbook on standard input, its cells as a pickle on standard output.

A small file can describe a sheet of billions of cells, which the reader would try to allocate. In a process of its
own, with a memory limit, that harms nothing.
"""

import io
import pickle
import sys

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY_BYTES = 768 << 20


def main() -> None:
    if sys.platform == "linux":
        import resource  # noqa: PLC0415 (not on every system)

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        shown = [
            one
            for one in book.sheets_metadata
            if (one.typ, one.visible) == (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
        ]
        result: object = {one.name: book.get_sheet_by_name(one.name).to_python(skip_empty_area=False) for one in shown}
    except CalamineError as error:
        result = str(error)
    pickle.dump(result, sys.stdout.buffer)


if __name__ == "__main__":
    main()
