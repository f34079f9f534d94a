"""A Dask cluster of local processes, and the records that a campaign leaves."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import pytest


@dataclass
class Cluster:
    address: str
    scheduler: subprocess.Popen
    workers: list[subprocess.Popen]


@contextmanager
def started(*words, stderr=subprocess.DEVNULL, cwd):
    """Run a Python module, and kill it at the end of the block."""
    module = [sys.executable, "-m", *map(str, words)]
    with subprocess.Popen(
        module, stdout=subprocess.DEVNULL, stderr=stderr, text=True, cwd=cwd
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def local_cluster(folder, worker_count):
    contact = folder / "scheduler.json"
    local = ["--host", "127.0.0.1", "--scheduler-file", contact]
    local += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    scheduler_words = ["distributed.cli.dask_scheduler", *local, "--port", 0]
    worker_words = ["distributed.cli.dask_worker", *local, "--no-nanny", "--nthreads", 1]
    with ExitStack() as stack:
        scheduler = stack.enter_context(started(*scheduler_words, cwd=folder))
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        workers = [
            stack.enter_context(started(*worker_words, cwd=folder)) for _ in range(worker_count)
        ]
        yield Cluster(json.loads(contact.read_text())["address"], scheduler, workers)


def records(path):
    """Return the records whose lines are complete."""
    lines = path.read_text().split("\n")[:-1] if path.exists() else []
    return [json.loads(line) for line in lines]


def wait_until(condition):
    for _ in range(2400):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("gave up waiting")
