"""Running jobs on a Dask cluster."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from ..base.errors import InputError
from ..base.extras import import_extra
from .campaign import Job
from .process import record_of, run_job
from .records import Record

# Long enough for a busy scheduler, and short enough to wait out after a mistyped address.
CONNECT_SECONDS = 10


class SchedulerLostError(Exception):
    """The connection to the scheduler ended before the last job did."""


def run_on_cluster(jobs: list[Job], address: str) -> Iterator[Record]:
    """Yield each job's record as it ends. The scheduler hands a lost worker's job to another."""
    distributed = import_extra("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with _client_log_without_tracebacks(), client:
        try:
            yield from _records(distributed, client, jobs)
        except Exception as error:
            # What Dask raises depends on the call that the loss interrupts.
            cut_off = isinstance(error, CancelledError | distributed.comm.CommClosedError)
            if cut_off or client.status != "running":
                raise SchedulerLostError(f"the Dask scheduler at {address} was lost") from error
            raise


def _records(distributed: Any, client: Any, jobs: list[Job]) -> Iterator[Record]:
    futures = {client.submit(run_job, job, pure=False): job for job in jobs}
    for future in distributed.as_completed(futures):
        try:
            yield future.result()
        except distributed.KilledWorker as error:
            outcome = {"status": "crash", "seconds": 0, "message": str(error)}
            yield record_of(futures[future], outcome)


@contextmanager
def _client_log_without_tracebacks() -> Iterator[None]:
    """A client that has lost its scheduler logs its own clean-up as errors, which bury ours."""

    def is_plain(entry: logging.LogRecord) -> bool:
        return not entry.exc_info

    log = logging.getLogger("distributed.client")
    log.addFilter(is_plain)
    try:
        yield
    finally:
        log.removeFilter(is_plain)
