"""Real `reshop` processes on loopback."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

import httpx

ROOT = Path(__file__).parents[2]
PATIENCE = 120


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


class Process(subprocess.Popen):
    def __init__(self, arguments, log, settings):
        environment = {**os.environ, **{f"RESHOP_{name.upper()}": str(value) for name, value in settings.items()}}
        environment |= {"PYTHONPATH": str(ROOT), "COLUMNS": "120"}
        self.log = log
        with log.open("w") as file:
            command = [sys.executable, "-m", "app", *map(str, arguments)]
            super().__init__(command, stdout=file, stderr=file, env=environment, cwd=log.parent)

    @property
    def output(self):
        return self.log.read_text()

    def says(self, pattern):
        def found():
            ended = self.poll() is not None
            match = re.search(pattern, self.output)
            assert match or not ended, self.output
            return match

        return eventually(found)

    def http(self, **options):
        address = self.says(r"Serving on (http://[\d.]+:\d+)")[1]
        return httpx.Client(base_url=address, timeout=PATIENCE, trust_env=False, **options)


class Processes:
    def __init__(self, folder):
        self.folder, self.started = folder, []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.started:
            process.kill()
            process.wait()

    def start(self, *arguments, **settings):
        self.started.append(Process(arguments, self.folder / f"process-{len(self.started)}.log", settings))
        return self.started[-1]

    def serve(self, database, *arguments, **settings):
        return self.start("serve", "--port", 0, "--database", database, *arguments, **settings)

    def run(self, *arguments, **settings):
        process = self.start(*arguments, **settings)
        process.wait(PATIENCE)
        return process
