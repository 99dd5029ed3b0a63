"""What Reshop must not assume of the machine that it runs on."""

import io
import os
import subprocess
import sys
import time
import zoneinfo
from importlib.resources import files

import pytest
import yaml

from app.cli.main import main
from app.formats.spreadsheets.reading import excel_reader
from app.service.admin.keys import Role, create_key
from app.shop.model.worktime.zones import zone
from app.store.ids import new_id
from tests.support.processes import ROOT
from tests.support.shops import ZERO, shop

KERNEL = """
from solver.kernel.jit import kernel

@kernel
def double(number):
    return 2 * number

print(double(21), sum(double.stats.cache_hits.values()))
"""


def test_a_cache_file_that_a_power_cut_damaged_is_made_anew(tmp_path):
    (tmp_path / "program.py").write_text(KERNEL)
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(ROOT)}

    def start():
        return subprocess.check_output([sys.executable, "program.py"], cwd=tmp_path, env=environment, text=True).split()

    assert start() == ["42", "0"]
    [index], [code] = (list(tmp_path.rglob(f"*.{kind}")) for kind in ("nbi", "nbc"))
    index.write_bytes(b"")
    assert start() == ["42", "0"]
    whole = code.read_bytes()
    code.write_bytes(whole[:500] + bytes(500) + whole[1000:])
    assert [start(), start()] == [["42", "0"], ["42", "1"]]


def test_the_systems_time_zones_do_not_count(api, tmp_path):
    (tmp_path / "Europe").mkdir()
    (tmp_path / "Europe" / "Oslo").write_bytes(files("tzdata.zoneinfo").joinpath("Asia/Tokyo").read_bytes())
    zone.cache_clear()
    zoneinfo.reset_tzpath([str(tmp_path)])
    try:
        assert ZERO.astimezone(zoneinfo.ZoneInfo.no_cache("Europe/Oslo")).hour == 15
        assert api.create(shop(timezone="Europe/Oslo", schedule={}))["start"] == "2027-01-04T07:00:00+01:00"
    finally:
        zoneinfo.reset_tzpath()


def test_a_console_that_knows_only_its_code_page(api, monkeypatch):
    create_key(api.service, "Łódź 线", Role.MES)
    console = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    monkeypatch.setattr(sys, "argv", ["reshop", "keys", "list", "--database", api.service.settings.database])
    with pytest.raises(SystemExit, match="0"):
        main()
    assert "\\u0141ód\\u017a \\u7ebf" in console.buffer.getvalue().decode("cp1252")


def test_a_workbooks_memory_is_capped_without_the_systems_help(api, monkeypatch):
    workbook = api.send("GET", "/v1/template").content
    monkeypatch.setattr(excel_reader, "MEMORY_BYTES", 1)  # the reader's own process still has the usual limit
    assert api.send("POST", "/v1/shops/import?id=s", content=workbook).status_code == 413


def test_ids_keep_their_order_under_a_coarse_clock(monkeypatch):
    now = time.time_ns()
    monkeypatch.setattr(time, "time_ns", lambda: now)
    ids = [new_id() for _ in range(20)]
    assert ids == sorted(ids)


def test_compose_passes_the_settings_to_both_of_reshops_services():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    assert [services[name]["env_file"][0]["path"] for name in ("api", "worker")] == [".env", ".env"]
