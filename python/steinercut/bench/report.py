"""What a campaign's records say: tables, means, profiles and contradictions."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations
from statistics import fmean
from typing import Any

from .records import Record
from .tables import Table

# Added to each time in a geometric mean, so that the noise of very short runs does not decide it.
SHIFT = 0.1
# A time of zero counts as this, so that it has a logarithm and can be divided by.
LEAST_SECONDS = 1e-9
# Real values closer than this share differ by rounding, and are no disagreement.
AGREEMENT = 1e-8
PROFILE_RATIOS = (1, 2, 5, 10, 100)


def solved(record: Record) -> bool:
    return record["status"] in ("optimal", "infeasible")


def charged_seconds(record: Record) -> float:
    """A run without a proof counts as its time limit."""
    return float(record["seconds"] if solved(record) else record["time_limit"])


def shifted_geometric_mean(values: Iterable[float], shift: float = SHIFT) -> float:
    return math.exp(fmean(math.log(max(value + shift, LEAST_SECONDS)) for value in values)) - shift


def setting(record: Record) -> str:
    solver = "" if record["solver"] == "auto" else f" on {record['solver']}"
    return f"{record['method']}{solver}"


def grouped(records: Iterable[Record], key: Callable[[Record], Any]) -> dict[Any, list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return dict(groups)


def _case(record: Record) -> tuple[str, int]:
    return record["instance_hash"], record["seed"]


def summary(records: list[Record], baseline: str) -> Table:
    """The ratio to the baseline is over the instances and seeds that both have run."""
    settings = grouped(records, setting)
    reference = {_case(r): charged_seconds(r) for r in settings.get(baseline, [])}
    rows = []
    for name, runs in sorted(settings.items()):
        seconds = list(map(charged_seconds, runs))
        row = [name, len(runs), sum(map(solved, runs)), shifted_geometric_mean(seconds)]
        row += [shifted_geometric_mean(seconds, 0), max(seconds)]
        if reference:
            shared = [run for run in runs if _case(run) in reference]
            ours = shifted_geometric_mean(map(charged_seconds, shared)) if shared else None
            row.append(ours and ours / shifted_geometric_mean(reference[_case(r)] for r in shared))
        rows.append(row)
    header = ["method", "runs", "proven", "shifted mean s", "geometric mean s", "slowest s"]
    return Table("Summary", header + [f"over {baseline}"] * bool(reference), rows)


def best_values(records: list[Record]) -> dict[str, float | None]:
    """Return the best value that any run found, by the hash of the instance."""
    return {
        instance: (max if any(r.get("maximises") for r in runs) else min)(
            (r["objective"] for r in runs if r.get("objective") is not None), default=None
        )
        for instance, runs in grouped(records, lambda r: r["instance_hash"]).items()
    }


def details(records: list[Record]) -> Table:
    """Means for each group and method. Root gaps are to the best value that any run found."""
    best = best_values(records)
    families = sorted({f for r in records for f, n in stat(r, "cuts", {}).items() if n})
    columns: dict[str, Callable[[Record], Any]] = {
        "value": lambda r: r.get("objective"),
        "root gap %": lambda r: gap(best[r["instance_hash"]], stat(r, "root_bound")),
        "final gap %": lambda r: gap(r.get("objective"), r.get("bound")),
        "root s": lambda r: stat(r, "root_seconds"),
        "total s": lambda r: r["seconds"],
        "nodes": lambda r: stat(r, "nodes"),
        "routes": lambda r: r.get("routes"),
    }
    for family in families:
        columns[family] = lambda r, name=family: stat(r, "cuts", {}).get(name, 0)  # type: ignore[misc]
    rows = []
    for key, runs in grouped(
        records, lambda r: (r.get("group", r["instance"]), setting(r))
    ).items():
        known = [[v for v in map(value, runs) if v is not None] for value in columns.values()]
        proven = f"{sum(map(solved, runs))}/{len(runs)}"
        rows.append([*key, proven, *(fmean(values) if values else None for values in known)])
    return Table("Details", ["instances", "method", "proven", *columns], rows)


def ratios_to_fastest(records: list[Record]) -> dict[str, list[float]]:
    """Return each method's times over the fastest proof of the same instance and seed."""
    ratios = defaultdict(list)
    for runs in grouped(records, _case).values():
        fastest = min((run["seconds"] for run in runs if solved(run)), default=math.inf)
        for run in runs:
            ratio = (
                max(run["seconds"], LEAST_SECONDS) / max(fastest, LEAST_SECONDS)
                if solved(run)
                else math.inf
            )
            ratios[setting(run)].append(ratio)
    return dict(sorted(ratios.items()))


def profile(records: list[Record]) -> Table:
    rows = [
        [name, *(100 * fmean(ratio <= most for ratio in ratios) for most in PROFILE_RATIOS)]
        for name, ratios in ratios_to_fastest(records).items()
    ]
    header = ["method", *(f"within {most}x, %" for most in PROFILE_RATIOS)]
    return Table("Performance profile", header, rows)


def disagreements(records: list[Record]) -> list[str]:
    """Name the pairs of runs of which one has a solution that the other's bound rules out."""
    return [
        f"{a['instance']}: {_claim(a)}, but {_claim(b)}"
        for runs in grouped(records, lambda r: r["instance_hash"]).values()
        for a, b in combinations(runs, 2)
        if _rules_out(a, b) or _rules_out(b, a)
    ]


def _rules_out(prover: Record, finder: Record) -> bool:
    value = finder.get("objective")
    bound = prover.get("objective" if prover["status"] == "optimal" else "bound")
    if value is None or bound is None:
        return value is not None and prover["status"] == "infeasible"
    better = value > bound if finder.get("maximises") else value < bound
    exact = isinstance(value, int) and isinstance(bound, int)
    return bool(better and (exact or not math.isclose(value, bound, rel_tol=AGREEMENT)))


def _claim(run: Record) -> str:
    found = f"{run['status']} at {run.get('objective')} with bound {run.get('bound')}"
    return f"{setting(run)} with seed {run['seed']} is {found}"


def stat(record: Record, name: str, default: Any = None) -> Any:
    return record.get("stats", {}).get(name, default)


def gap(value: float | None, bound: float | None) -> float | None:
    if value is None or bound is None:
        return None
    return 100 * abs(value - bound) / abs(value or bound or 1)
