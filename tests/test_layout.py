import re
from collections import Counter

from tests.support.processes import ROOT


def board_scripts():
    return [one for one in (ROOT / "app" / "board" / "static").rglob("*.js") if one.name != "lit.js"]


def test_no_folder_holds_more_than_15_python_files():
    files = [file for top in ("app", "solver", "benchmarks", "tests") for file in (ROOT / top).rglob("*.py")]
    [(fullest, count)] = Counter(file.parent for file in files).most_common(1)
    assert count <= 15, fullest


def test_every_script_of_the_board_is_type_checked():
    scripts = board_scripts()
    assert scripts
    assert [one.name for one in scripts if not one.read_text().startswith("// @ts-check\n")] == []


def test_no_script_looks_into_the_whole_page():
    look_up = re.compile(r"document\.(querySelector|getElement)")
    assert [one.name for one in board_scripts() if look_up.search(one.read_text())] == []
