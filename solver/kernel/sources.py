"""Which of the solver's files a kernel is made from."""

import hashlib
import re
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from (solver[\w.]+) import", re.MULTILINE)  # A test holds the solver to this form.


@cache
def _imported_by(file: Path) -> list[Path]:
    modules = dict.fromkeys(_IMPORT.findall(file.read_bytes()))
    paths = [ROOT.joinpath(*module.decode().split(".")) for module in modules]
    return [path / "__init__.py" if path.is_dir() else path.with_suffix(".py") for path in paths]


def used_by(file: Path) -> list[Path]:
    """Returns it, and all that it imports of the solver, however indirectly."""
    found = [file]
    for one in found:  # It grows meanwhile.
        found += [other for other in _imported_by(one) if other not in found]
    return found


@cache
def digest_of_all_used_by(file: Path) -> str:
    return hashlib.sha256(b"".join(map(Path.read_bytes, used_by(file)))).hexdigest()[:16]
