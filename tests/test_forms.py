"""One mid-size instance in several forms that must agree. `--forms N` tries N of each kind."""

import random

import mid_size
import pytest
import steinercut
from helpers import solve

# Formulations that are too slow at these sizes to tell anything.
SLOW = ("mcf", "ts", "ts-reduced")


def pytest_generate_tests(metafunc):
    metafunc.parametrize("seed", range(metafunc.config.getoption("forms")))


def forms(rng, data, first):
    """Yield a name, an instance, the factor on its objective, and options for its solve."""
    yield "reordered", mid_size.reordered(rng, data), 1, {"seed": rng.randrange(1000)}
    yield "no heuristics", data, 1, {"without": ["local search"], "time_limit": 1}
    yield "hurried", data, 1, {"time_limit": 10 ** rng.uniform(-3, -1)}
    factor = rng.choice([1e-9, 0.1, 1 / 7, 10**7])
    yield f"times {factor}", mid_size.in_other_units(data, factor), factor, {}
    if "edges" in data and data["problem"] != "ordered-tours":
        yield "cluttered", mid_size.with_clutter(rng, data), 1, {}
    if "windows" in data:
        data = mid_size.since_1970(data)
        yield "since 1970", data, 1, {}
    if first.status == "optimal":
        data = mid_size.with_closed_roads(rng, data, first)
        yield "closed roads", data, 1, {}
    methods = [name for name in steinercut.from_dict(data).methods[1:] if name not in SLOW]
    if methods and not {"end", "directed"} & set(data):
        yield "published", data, 1, {"method": rng.choice(methods), "time_limit": 1}


@pytest.mark.parametrize("kind", mid_size.KINDS)
def test_all_forms_agree(kind, seed):
    rng = random.Random(f"{kind} {seed}")
    style = rng.choice(list(mid_size.STYLES))
    data = mid_size.instance(rng, kind, style)
    sign = -1 if "prizes" in data else 1
    first = solve(data, time_limit=10)
    results = [("as given", first, 1)]
    for name, form, factor, options in forms(rng, data, first):
        results.append((name, solve(form, **{"time_limit": 10} | options), factor))
    values = [sign * r.objective / factor for _, r, factor in results if r.objective is not None]
    best = min(values, default=None)
    assert best is not None or first.status == "infeasible"
    for name, result, factor in results if values else ():
        assert result.status != "infeasible", (style, name)
        if result.bound is not None:
            assert sign * result.bound / factor <= best + 1e-11 * abs(best), (style, name)
        if name not in ("no heuristics", "hurried", "published") and style != "close":
            assert result.status == "optimal" or first.status != "optimal", (style, name)
