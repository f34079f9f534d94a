"""Work that a run with a thread to spare does beside the rest."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

from ... import _core
from ...base.run import Run

# How often a wait looks whether the work is still wanted.
LOOK_EVERY_SECONDS = 0.02


class Background:
    """Does one job at a time: in a second thread if the run has one, and otherwise at once."""

    def __init__(self, run: Run, is_wanted: Callable[[], bool]) -> None:
        self._run = run
        self._is_wanted = is_wanted
        self._pool = ThreadPoolExecutor(1)
        self._job: Future[object] | None = None
        # Apart from the run's, so that a job can be called off while the run goes on.
        self._deadline = _core.Deadline(run.deadline.remaining())

    @property
    def is_busy(self) -> bool:
        return self._job is not None and not self._job.done()

    def start(self, job: Callable[[_core.Deadline], object]) -> None:
        if self._run.threads == 1:
            job(self._run.deadline)
        else:
            self._finish()
            self._job = self._pool.submit(job, self._deadline)

    def close(self) -> None:
        self._deadline.cancel()
        self._finish()
        self._pool.shutdown()

    def _finish(self) -> None:
        if self._job is None:
            return
        while not wait([self._job], LOOK_EVERY_SECONDS).done:
            if self._run.expired() or not self._is_wanted():
                self._deadline.cancel()
        self._job.result()
