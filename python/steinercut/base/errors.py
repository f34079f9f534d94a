"""The exceptions that users see."""

import difflib
from collections.abc import Iterable, Sequence

# Keys and positions that lead to a value in an instance's dictionary.
Place = tuple[str | int, ...]
# A longer value is cut short, so that a message stays readable whatever a file holds.
_MOST_CHARACTERS = 60


class InputError(ValueError):
    """An instance, file or option is wrong. It has `cause`, `file` and `line` as attributes.

    Args:
        cause: What is wrong, without where.
        place: The keys and positions that lead to the wrong value in an instance's dictionary.
        file: The file at fault, if any.
        line: The line at fault, counted from 1, if known.
    """

    def __init__(
        self, cause: str, place: Place = (), file: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line
        self._place = place
        # What `line` counts: a layer has features, and a frame has rows.
        self._counted = "line"

    def __str__(self) -> str:
        where = [self.file] if self.file else []
        if self.line:
            where.append(f"{self._counted} {self.line}")
        elif self._place:
            where.append(str(self._place[0]) + "".join(f"[{step}]" for step in self._place[1:]))
        return f"{', '.join(where)}: {self.cause}" if where else self.cause


class SolverError(RuntimeError):
    """A solver is missing, is not licensed for the model, or failed."""


class MissingPackageError(ImportError):
    """A feature needs one of the extras."""


class CheckError(ValueError):
    """A result is not a solution of its instance, or misstates its value."""


def suggestion(word: object, known: Iterable[str]) -> str:
    """Return the end of a message about an unknown word."""
    choices = list(known)
    close = difflib.get_close_matches(str(word).lower(), choices, n=1)
    return f"did you mean {close[0]!r}?" if close else f"expected one of {', '.join(choices)}"


def shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= _MOST_CHARACTERS else f"{text[: _MOST_CHARACTERS - 3]}..."


def named(noun: str, labels: Sequence[object], most: int = 20) -> str:
    """Return "node 7" or "nodes 7, 12"."""
    more = f" and {len(labels) - most} more" if len(labels) > most else ""
    return f"{noun}{'s' * (len(labels) > 1)} {', '.join(map(str, labels[:most]))}{more}"
