"""The exceptions that users see."""

import difflib
from collections.abc import Iterable, Sequence

# Keys and positions that lead to a value in an instance's dictionary.
Place = tuple[str | int, ...]


class InputError(ValueError):
    """An instance, file or option is wrong. `file` and `line` are None where they do not apply."""

    def __init__(
        self, cause: str, place: Place = (), file: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause)
        self.cause, self.file, self.line = cause, file, line
        self._place = place

    def __str__(self) -> str:
        where = [self.file] if self.file else []
        if self.line:
            where.append(f"line {self.line}")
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
    return text if len(text) <= 60 else f"{text[:57]}..."


def named(noun: str, labels: Sequence[object], most: int = 20) -> str:
    """Return "node 7" or "nodes 7, 12"."""
    more = f" and {len(labels) - most} more" if len(labels) > most else ""
    return f"{noun}{'s' * (len(labels) > 1)} {', '.join(map(str, labels[:most]))}{more}"
