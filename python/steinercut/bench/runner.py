"""Running a campaign's jobs, here or on a Dask cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from pathlib import Path

from ..base.errors import InputError
from .campaign import Job, key_of
from .cluster import SchedulerLostError, run_on_cluster
from .process import run_job
from .records import Record, RecordFile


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
        count = len(jobs) - len(pending)
        on_progress(count, len(jobs))
        finished = (
            run_on_cluster(pending, dask_address) if dask_address else _run_here(pending, workers)
        )
        try:
            for record in finished:
                file.append(record)
                count += 1
                on_progress(count, len(jobs))
        except SchedulerLostError as error:
            kept = f"{count} of {len(jobs)} runs are kept in {path}"
            raise InputError(f"{error}; {kept}, and the same command does the rest") from None
        wanted = {job.key for job in jobs}
        return [record for record in file.records if key_of(record) in wanted]


def _run_here(jobs: list[Job], workers: int) -> Iterator[Record]:
    pool = ThreadPoolExecutor(workers)
    try:
        for future in as_completed([pool.submit(run_job, job) for job in jobs]):
            yield future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
