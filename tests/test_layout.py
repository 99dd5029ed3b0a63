from collections import Counter

from tests.support.processes import ROOT


def test_no_folder_holds_more_than_15_python_files():
    files = [file for top in ("app", "solver", "benchmarks", "tests") for file in (ROOT / top).rglob("*.py")]
    [(fullest, count)] = Counter(file.parent for file in files).most_common(1)
    assert count <= 15, fullest


def test_every_script_in_a_folder_of_the_board_is_type_checked():
    scripts = list((ROOT / "app" / "board" / "static").glob("*/*.js"))
    assert scripts
    assert [one.name for one in scripts if not one.read_text().startswith("// @ts-check\n")] == []
