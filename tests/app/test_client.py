import json
import subprocess
import sys

from tests.support.processes import ROOT

SCRIPT = """
import json, sys, httpx
before = set(sys.modules)
import app.client
added = set(sys.modules) - before
print(json.dumps(sorted(name for name in added if name.split(".")[0] not in sys.stdlib_module_names)))
"""


def test_the_client_loads_nothing_but_httpx():
    loaded = subprocess.run([sys.executable, "-c", SCRIPT], cwd=ROOT, check=True, capture_output=True).stdout
    assert json.loads(loaded) == ["app", "app.client"]
