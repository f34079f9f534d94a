"""Running a campaign's jobs, here or on a Dask cluster."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from .._errors import InputError
from .._extras import import_extra
from . import worker
from .campaign import Job, key_of
from .records import Record, RecordFile

START_UP_SECONDS = 120
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def run_campaign(
    jobs: list[Job],
    path: Path,
    workers: int,
    dask_address: str | None,
    on_progress: Callable[[int, int], None],
) -> list[Record]:
    """Run the jobs that have no record yet, and return the records of all."""
    with closing(RecordFile(path)) as file:
        done = set(map(key_of, file.records))
        pending = [job for job in jobs if job.key not in done]
        on_progress(len(jobs) - len(pending), len(jobs))
        finished = _on_dask(pending, dask_address) if dask_address else _here(pending, workers)
        for count, record in enumerate(finished, len(jobs) - len(pending) + 1):
            file.append(record)
            on_progress(count, len(jobs))
        wanted = {job.key for job in jobs}
        return [record for record in file.records if key_of(record) in wanted]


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
    return _record(job, {"seconds": time.perf_counter() - start} | outcome) | worker.environment()


def _outcome(process: "subprocess.CompletedProcess[bytes]", record: Path) -> Record:
    if process.returncode == 0 and record.exists():
        return dict(json.loads(record.read_text()))
    if sys.platform != "win32" and process.returncode == -signal.SIGALRM:
        return {"status": "timeout"}
    last_words = process.stderr.decode(errors="replace").strip()[-300:]
    return {"status": "crash", "message": f"exit code {process.returncode}: {last_words}"}


def _record(job: Job, outcome: Record) -> Record:
    return job.description | outcome | {"finished": datetime.now(UTC).isoformat(timespec="seconds")}


def _here(jobs: list[Job], workers: int) -> Iterator[Record]:
    pool = ThreadPoolExecutor(workers)
    try:
        for future in as_completed([pool.submit(run_job, job) for job in jobs]):
            yield future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _on_dask(jobs: list[Job], address: str) -> Iterator[Record]:
    distributed = import_extra("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        # The scheduler hands the job of a lost worker to another.
        futures = {client.submit(run_job, job, pure=False): job for job in jobs}
        for future in distributed.as_completed(futures):
            try:
                yield future.result()
            except distributed.KilledWorker as error:
                outcome = {"status": "crash", "seconds": 0, "message": str(error)}
                yield _record(futures[future], outcome)
