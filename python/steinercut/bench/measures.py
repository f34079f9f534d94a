"""The statistics of one run that a column of a printed table can ask for."""

from collections.abc import Callable, Sequence

from . import facts
from .records import Record
from .report import charged_seconds, gap, solved, stat

# It gets a run and the best value that any run found for its instance. None is "not known".
Measure = Callable[[Record, float | None], float | None]


def _fact(name: str) -> Measure:
    return lambda run, best: run.get("facts", {}).get(name)


def _density(run: Record, best: float | None) -> float | None:
    known = run.get("facts")
    if not known:
        return None
    nodes = known[facts.NODES]
    return float(2 * known[facts.EDGES] / (nodes * (nodes - 1)))


def _root_gap(run: Record, best: float | None) -> float | None:
    return gap(best, stat(run, "root_bound"))


def _root_bound_percent(run: Record, best: float | None) -> float | None:
    below = _root_gap(run, best)
    return None if below is None else 100 - below


def _has_bound(run: Record) -> bool:
    return run.get("bound") is not None


# A row shows how many of its runs have one of these properties.
COUNTS: dict[str, Measure] = {
    "proven": lambda run, best: solved(run),
    "past the root": lambda run, best: solved(run) or stat(run, "nodes", 0) > 1,
    "with a bound": lambda run, best: _has_bound(run),
}
# A row shows the mean of one of these.
MEANS: dict[str, Measure] = {
    "value": lambda run, best: run.get("objective"),
    "optimum": lambda run, best: run.get("objective") if solved(run) else None,
    "seconds": lambda run, best: charged_seconds(run),
    "final gap": lambda run, best: gap(run.get("objective"), run.get("bound")),
    "root seconds": lambda run, best: stat(run, "root_seconds"),
    "root gap": _root_gap,
    "root bound percent": _root_bound_percent,
    "bound seconds": lambda run, best: run["seconds"] if _has_bound(run) else None,
    "bound gap": lambda run, best: gap(best, run.get("bound")),
    "nodes": lambda run, best: stat(run, "nodes"),
    "nodes of proofs": lambda run, best: stat(run, "nodes") if solved(run) else None,
    "routes": lambda run, best: run.get("routes"),
    "open": lambda run, best: run.get("open"),
    "density": _density,
    **{name: _fact(name) for name in facts.NAMES},
}
# Means too, of the cuts of some families.
CUTS = ("cuts", "root cuts", "tree cuts")
NAMES = (*COUNTS, *MEANS, *CUTS)


def measure(name: str, families: Sequence[str]) -> Measure:
    if name not in CUTS:
        return (COUNTS | MEANS)[name]

    def cuts(run: Record, best: float | None) -> float | None:
        in_all = _count(run, "cuts", families)
        if name == "cuts":
            return in_all
        at_root = _count(run, "root_cuts", families)
        if in_all is None or at_root is None:
            return None
        return at_root if name == "root cuts" else in_all - at_root

    return cuts


def _count(run: Record, key: str, families: Sequence[str]) -> float | None:
    counts = stat(run, key)
    return None if counts is None else sum(counts.get(family, 0) for family in families)
