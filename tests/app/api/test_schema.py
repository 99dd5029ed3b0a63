"""Schemathesis against the API's own schema: no 5xx, and no reply that the schema does not describe."""

import os
import subprocess
import sys
from pathlib import Path

from tests.support.shops import RUSH, insertion, small_shop

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def test_generated_requests_get_documented_replies(processes, sqlite_database, tmp_path):
    with processes.serve(sqlite_database, requests_per_second=10_000).http() as http:
        http.post("/v1/shops", json=small_shop(id="example"))
        run = http.post("/v1/shops/example/events", json=insertion("e", 2, RUSH, what_if=True)).json()["id"]
        assert http.get(f"/v1/shops/example/runs/{run}?wait=100").json()["status"] == "done"
        known = {
            "path.shop": "example",
            "path.run": run,
            "path.alternative": "keep",
            "path.machine": "A",
            "query.wait": 0,
        }
        settings = [f'"{name}" = {value!r}' for name, value in known.items()]
        (tmp_path / "schemathesis.toml").write_text("\n".join(["[parameters]", *settings]))
        command = [
            Path(sys.executable).with_name("schemathesis"), "run", str(http.base_url.join("/openapi.json")),
            "--checks", CHECKS, "--seed", "1", "--max-examples", os.environ.get("TEST_EXAMPLES", "10"),
            "--phases", os.environ.get("TEST_PHASES", "examples,fuzzing"),
            "--exclude-method", "DELETE", "--suppress-health-check", "all",
        ]  # fmt: skip
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout[-6000:]
