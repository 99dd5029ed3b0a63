"""Real `reshop` processes on loopback."""

import multiprocessing
import os
import re
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import psutil

ROOT = Path(__file__).parents[2]
PATIENCE = 120

# Children fork from a process that has loaded everything, so a start takes a moment and not seconds.
FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["tests.support.preloaded"])


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


def _run(arguments, log, settings):
    from app.cli.main import main  # noqa: PLC0415 (loaded already, in the process that this one forks from)

    os.chdir(log.parent)
    output = os.open(log, os.O_WRONLY | os.O_APPEND)
    for stream in (1, 2):
        os.dup2(output, stream)
    sys.stdout.reconfigure(line_buffering=True)
    os.environ.update({f"RESHOP_{name.upper()}": str(value) for name, value in settings.items()}, COLUMNS="120")
    sys.argv = ["reshop", *map(str, arguments)]
    main()


class Process:
    def __init__(self, arguments, log, settings):
        log.write_text("")
        self.log, self._child = log, FORKS.Process(target=_run, args=(arguments, log, settings), daemon=True)
        self._child.start()
        self.pid, self.kill = self._child.pid, self._child.kill

    @property
    def returncode(self):
        return self._child.exitcode

    def wait(self, seconds=None):
        self._child.join(seconds)
        return self.returncode

    def send_signal(self, number):
        os.kill(self.pid, number)

    @property
    def output(self):
        return self.log.read_text()

    def says(self, pattern):
        def found():
            ended = self.returncode is not None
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


@contextmanager
def full_disk(processes):
    """No file of these processes can be written meanwhile. Linux only."""

    def limit_files(size):
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                psutil.Process(process.pid).rlimit(psutil.RLIMIT_FSIZE, (size, psutil.RLIM_INFINITY))

    limit_files(0)
    try:
        yield
    finally:
        limit_files(psutil.RLIM_INFINITY)
