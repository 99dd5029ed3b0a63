from collections import Counter

from tests.support.processes import ROOT


def test_no_folder_holds_more_than_15_python_files():
    files = [file for top in ("app", "solver", "benchmarks", "tests") for file in (ROOT / top).rglob("*.py")]
    [(fullest, count)] = Counter(file.parent for file in files).most_common(1)
    assert count <= 15, fullest
