"""Making and saving figures."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..base.errors import InputError
from ..base.extras import import_extra
from ..io.output import atomic

SUFFIXES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def axes_or_new(ax: Any, size: tuple[float, float]) -> Any:
    if ax is None:
        pyplot = import_extra("matplotlib.pyplot", "plot")
        _, ax = pyplot.subplots(figsize=size, layout="constrained")
    return ax


def check_picture(path: str) -> None:
    import_extra("matplotlib", "plot")
    if Path(path).suffix.lower() not in SUFFIXES:
        raise InputError(f"a picture's file must end in one of {', '.join(SUFFIXES)}", file=path)


@contextmanager
def picture(path: str, size: tuple[float, float]) -> Iterator[Any]:
    """Yield axes that need no screen, and save them."""
    check_picture(path)
    figure = import_extra("matplotlib.figure", "plot").Figure(size, layout="constrained")
    yield figure.subplots()
    with atomic.replacing(path) as draft:
        figure.savefig(draft, dpi=130, bbox_inches="tight")
