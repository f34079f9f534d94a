"""Starting the process of one run, and making a record of however it ends."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from datetime import UTC, datetime
from pathlib import Path

from . import worker
from .campaign import Job
from .records import Record

# A run times itself out once it has started; this allows for a slow start on a loaded machine.
START_UP_SECONDS = 120
# The end of a crashed run's output names the cause, and keeps its record to one short line.
LAST_CHARACTERS = 300
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def run_job(job: Job) -> Record:
    limit = job.description["time_limit"]
    with tempfile.TemporaryDirectory(prefix="steinercut-") as name:
        folder = Path(name)
        (folder / "job.json").write_text(json.dumps(job.description | {"peer": job.peer}))
        (folder / "instance.json").write_text(job.instance_json)
        start = time.perf_counter()
        try:
            process = subprocess.run(
                [sys.executable, "-m", worker.__name__],
                cwd=folder,
                env=os.environ | _ONE_THREAD,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                timeout=worker.grace_limit(limit) + START_UP_SECONDS,
            )
            outcome = _outcome(process, folder / "record.json")
        except subprocess.TimeoutExpired:
            outcome = {"status": "timeout"}
    return record_of(job, {"seconds": time.perf_counter() - start} | outcome) | worker.environment()


def _outcome(process: "subprocess.CompletedProcess[bytes]", record: Path) -> Record:
    if process.returncode == 0 and record.exists():
        return dict(json.loads(record.read_text()))
    if sys.platform != "win32" and process.returncode == -signal.SIGALRM:
        return {"status": "timeout"}
    last_words = process.stderr.decode(errors="replace").strip()[-LAST_CHARACTERS:]
    return {"status": "crash", "message": f"exit code {process.returncode}: {last_words}"}


def record_of(job: Job, outcome: Record) -> Record:
    return job.description | outcome | {"finished": datetime.now(UTC).isoformat(timespec="seconds")}
