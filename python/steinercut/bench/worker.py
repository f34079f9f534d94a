"""One run, in a process of its own: reads job.json and writes record.json in its folder."""

import contextlib
import json
import os
import platform
import runpy
import signal
import sys
import time
from collections.abc import Callable
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from .. import __version__, solvers
from ..base.errors import SolverError
from ..problems import from_dict
from ..problems.instance import Instance
from ..solving.solve import solve

PACKAGES = ("numpy", "pyscipopt", "cplex", "gurobipy", "ortools")


def grace_limit(time_limit: float) -> float:
    """The time after which a run that has not stopped by itself is killed."""
    return 1.1 * time_limit + 5


def environment() -> dict[str, Any]:
    versions = {"steinercut": __version__, "python": platform.python_version()}
    for package in PACKAGES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    processor = platform.processor()
    with contextlib.suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line for line in lines if "model name" in line).split(":")[1].strip()
    system = f"{platform.system()} {platform.machine()}"
    return {
        "versions": versions,
        "hardware": {"processor": processor, "cores": os.cpu_count(), "system": system},
    }


def _own_method(job: dict[str, Any]) -> Callable[[Instance], dict[str, Any]]:
    # Loading a solver is start-up, which is not timed.
    for name in solvers.NAMES:
        with contextlib.suppress(SolverError):
            solvers.adapter(name)
    options = {key: job[key] for key in ("solver", "method", "time_limit", "threads", "seed")}
    return lambda instance: solve(instance, **options).to_dict()


def _peer(job: dict[str, Any]) -> Callable[[Instance], dict[str, Any]]:
    path = Path(job["peer"])
    sys.path.insert(0, str(path.parent))
    function = runpy.run_path(str(path))["solve"]
    return lambda instance: function(instance, job["method"], job["time_limit"], job["seed"])


def _run(job: dict[str, Any]) -> dict[str, Any]:
    # NumPy would load this on first use, which is start-up too.
    import_module("numpy.ma")
    method = _peer(job) if job["peer"] else _own_method(job)
    instance = from_dict(json.loads(Path("instance.json").read_text()))
    if sys.platform != "win32":
        # The default action ends the process even inside native code, and even as an orphan.
        signal.setitimer(signal.ITIMER_REAL, grace_limit(job["time_limit"]))
    start = time.perf_counter()
    result = method(instance)
    record = {key: result.get(key) for key in ("status", "objective", "bound", "message")}
    # A peer may time just the part that it is about.
    record["seconds"] = result.get("seconds", time.perf_counter() - start)
    record["maximises"] = instance._maximises
    record["stats"] = {k: v for k, v in result.get("stats", {}).items() if k != "history"}
    if "routes" in result:
        record["routes"] = sum(len(route["nodes"]) > 1 for route in result["routes"])
    if result.get("open") is not None:
        record["open"] = len(result["open"])
    return record


def _peak_megabytes() -> int:
    """Read Linux's high-water mark. That of `getrusage` would start from the parent's peak."""
    lines = Path("/proc/self/status").read_text().splitlines()
    kilobytes = next(int(line.split()[1]) for line in lines if line.startswith("VmHWM:"))
    return round(kilobytes / 1024)


def main() -> None:
    job = json.loads(Path("job.json").read_text())
    if sys.platform == "linux":
        import resource

        most = int(job["memory_limit_mb"] * 2**20)
        resource.setrlimit(resource.RLIMIT_DATA, (most, most))
    try:
        record = _run(job)
    except MemoryError:
        record = {"status": "out-of-memory"}
    except Exception as error:
        record = {"status": "error", "message": f"{type(error).__name__}: {error}"}
    if sys.platform == "linux":
        record["memory_mb"] = _peak_megabytes()
    Path("record.json").write_text(json.dumps(record))


if __name__ == "__main__":
    main()
