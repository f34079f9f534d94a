"""How long a part of the solve may go on."""

import math
from collections.abc import Callable

from ....base.run import Run

# With a time limit, a part may take this many times its usual steps, so that a small instance
# does not wait for a long limit.
_PATIENCE = 40


class Effort:
    """A share of the time that is left; or, without a limit, some steps, which can be repeated."""

    def __init__(
        self,
        run: Run,
        share: float,
        usual_steps: float,
        is_patient: bool = True,
        should_stop: Callable[[], bool] = lambda: False,
    ) -> None:
        self._run = run
        self._should_stop = should_stop
        self._began = run.deadline.elapsed()
        self._seconds = share * run.deadline.remaining()
        self._steps = usual_steps * (_PATIENCE if is_patient and run.time_limit < math.inf else 1)

    def spent(self, steps: int) -> float:
        """Return the share of the effort that has been used, which is 1 or more at its end."""
        if self._run.expired() or self._seconds <= 0 or self._should_stop():
            return 1
        return max(
            steps / self._steps, (self._run.deadline.elapsed() - self._began) / self._seconds
        )

    def expected_steps(self, seconds_per_step: float) -> float:
        return min(self._steps, self._seconds / seconds_per_step)

    def part(self, steps_done: int, steps: float) -> "Effort":
        """Return so many steps of what is left."""
        share = (
            self._seconds * (1 - self.spent(steps_done)) / max(self._run.deadline.remaining(), 1e-9)
        )
        steps = min(steps, self._steps - steps_done)
        return Effort(self._run, 1 if math.isnan(share) else share, steps, False, self._should_stop)
