"""Models with a user's own variables, rows and lazy cuts, against enumeration."""

import math
import random
from functools import cache
from itertools import product

import numpy as np
import pytest
import random_instances
import steinercut
from enumeration import ring_systems, subsets
from helpers import assert_solves_to
from steinercut import InputError, Model, Result, SolverError, from_dict, separators

SQUARE = {
    "problem": "stsp",
    "edges": [["a", "b", 1], ["b", "c", 1], ["c", "d", 5], ["d", "a", 5], ["b", "e", 2]],
    "depot": "a",
    "required": ["c"],
}


def tiny(kind, seed):
    rng = random.Random(seed)
    count = 4
    ends = [(0, 1), (1, 2), (2, 3), (3, 0), *(rng.choices(range(count), k=2) for _ in "ab")]
    data = {
        "edges": [[u, v, rng.choice([0, 1, 2, 5, 9])] for u, v in ends],
        "directed": seed % 3 == 0,
        "required": rng.sample(range(count), 2),
    }
    homes = rng.sample(range(count), 2)
    if kind == "location":
        fees = [[site, rng.randint(0, 4)] for site in homes]
        return data | {
            "problem": kind,
            "sites": homes,
            "max_open": 1 + seed % 2,
            "opening_costs": fees,
        }
    if kind in ("CA", "CO", "NO"):
        return data | {"problem": "multi-depot", "depots": homes, "variant": kind}
    return (
        data
        | {"problem": "stsp", "depot": homes[0]}
        | ({"end": homes[1]} if kind == "path" else {})
    )


def walks(data, start, end):
    """Return the crossings and the nodes of each walk that crosses no edge more than twice."""
    tails, heads, _ = np.transpose(data["edges"])
    times = np.array(list(product(*([0] if u == v else range(3) for u, v, _ in data["edges"]))))
    nodes = np.arange(4)[:, None]
    excess = (
        times @ ((tails == nodes) * 1 - (heads == nodes)).T - (start == nodes.T) + (end == nodes.T)
    )
    found = []
    for own in times[~(excess if data["directed"] else excess % 2).any(axis=1)]:
        label = separators.components(4, tails, heads, own)
        passed = {*tails[own > 0].tolist(), *heads[own > 0].tolist()}
        if all(label[node] == label[start] for node in passed):
            found.append((own, passed))
    return found


def solutions(data):
    """Yield the crossings, the nodes that are passed, and the fees of each solution."""
    homes = data.get("depots") or data.get("sites") or [data["depot"]]
    is_location = data["problem"] == "location"
    required = set(data["required"])
    for opened in subsets(homes) if is_location else [homes]:
        if len(opened) > data.get("max_open", 9):
            continue
        must_move = (
            set(opened) - required if is_location else set(opened * (data.get("variant") == "CA"))
        )
        barred = set(opened) if is_location or data.get("variant") in ("CA", "CO") else set()
        options = [
            [
                (own, passed)
                for own, passed in walks(data, home, data.get("end", home))
                if passed & barred <= {home} and (passed or home not in must_move)
            ]
            for home in opened
        ]
        fees = sum(fee for site, fee in data.get("opening_costs", []) if site in opened)
        for routes in product(*options):
            passed = set().union(*(own for _, own in routes))
            if required <= passed | set(opened):
                yield sum((own for own, _ in routes), np.zeros(6)), passed, fees


@pytest.mark.parametrize("kind", ["tour", "path", "CA", "CO", "NO", "location"])
def test_rows_variables_and_lazy_cuts_give_the_optimum(kind):
    changed = lazy = 0
    for seed in range(30):
        data = tiny(kind, seed)
        rng = random.Random(-seed)
        weights, others = np.reshape(rng.choices(range(-2, 3), k=12), (2, 6))
        node = rng.randrange(4)
        least, most, price = rng.randint(-1, 3), rng.randint(0, 4), rng.choice([-3, 2, 4])

        model = Model(from_dict(data), most_crossings=2)
        edges = list(map(model.edge, range(6)))
        extra = model.add_variable("extra", lower=-1, upper=2, cost=price)
        row = sum(weight * edge for weight, edge in zip(weights, edges, strict=True))
        model.add(row + 2 * model.visited(node) - extra >= least)
        cut = sum(weight * edge for weight, edge in zip(others, edges, strict=True)) <= most
        model.add_lazy(lambda value, cut=cut: [cut], fractional=seed % 2)
        result = model.solve(["scip", "cplex"][seed // 2 % 2])

        costs = [cost for *_, cost in data["edges"]]
        values = [
            times @ costs + fees + price * amount
            for times, passed, fees in solutions(data)
            for amount in range(-1, 3)
            if times @ weights + 2 * (node in passed) - amount >= least and times @ others <= most
        ]
        assert_solves_to(result, min(values, default=None), seed)
        if values:
            instance = from_dict(data)
            assert steinercut.check(instance, result.to_dict()) == result.objective
            travel = result.objective - price * result.variables["extra"]
            changed += travel > steinercut.solve(instance).objective
        lazy += result.stats["cuts"].get("own", 0) > 0
    assert changed > 3 and lazy > 3


def test_a_ring_star_with_few_guests_at_each_host():
    changed = 0
    for seed in range(25):
        data = random_instances.instance("ring_star", seed)
        ring, star, depots = data["ring_costs"], data["assignment_costs"], data["depots"]
        nodes = range(len(ring))
        customers = [node for node in nodes if node not in depots][:5]
        if len(customers) + len(depots) < len(ring) or not customers:
            continue
        model = Model(from_dict(data))
        model.add(*(sum(model.assigned(c, host) for c in customers) <= 1 for host in nodes))
        model.add(model.visited(customers[0]) == 1)
        best = min(ring_star_values(ring, star, depots, customers))
        assert_solves_to(model.solve(), best, seed)
        changed += best > steinercut.solve(from_dict(data)).objective
    assert changed > 3


def ring_star_values(ring, star, depots, customers):
    @cache
    def assigning(guests, hosts):
        if not guests:
            return 0
        rest = (star[guests[0]][host] + assigning(guests[1:], hosts - {host}) for host in hosts)
        return min(rest, default=math.inf)

    for steps in ring_systems(depots, customers):
        hosts = frozenset(depots).union(*steps)
        if customers[0] in hosts:
            guests = tuple(customer for customer in customers if customer not in hosts)
            yield sum(ring[u][v] for u, v in steps) + assigning(guests, hosts)


def test_a_detour_that_no_optimum_would_make_is_kept():
    """Our reductions and dead-end cuts would remove the trip to e."""
    model = Model(from_dict(SQUARE))
    model.add(model.visited("e") == 1)
    result = model.solve()
    assert_solves_to(result, 8)
    assert model.value(model.visits("b"), result) == 3
    model.add(model.crossings("c", "b") <= 1)
    assert_solves_to(model.solve(), 16)


def test_more_crossings_must_be_asked_for():
    for most, best in ((None, None), (4, 6)):
        model = Model(from_dict(SQUARE), most_crossings=most)
        model.add(model.crossings("a", "b") >= 3)
        result = model.solve()
        assert_solves_to(result, best)
        assert best or "more than 2 times" in result.message


def test_a_start_that_meets_the_rows_is_proven_at_once():
    instance = steinercut.generate(nodes=300)
    model = Model(instance)
    model.add(model.edge(0) <= 2)
    result = model.solve()
    assert_solves_to(result, steinercut.solve(instance).objective)
    assert result.stats["nodes"] <= 1


def test_our_separators_run_on_a_larger_network():
    instance = steinercut.generate(nodes=70, seed=1)
    free = steinercut.solve(instance)
    model = Model(instance)
    model.add(sum(map(model.edge, set(free.routes[0].edges))) <= len(free.routes[0].edges) - 8)
    result = model.solve()
    assert result.status == "optimal" and result.objective > free.objective
    assert result.stats["cuts"]["connectivity"] and result.stats["cuts"]["parity"]


def test_one_depots_route_and_a_continuous_variable():
    data = {
        "problem": "multi-depot",
        "edges": SQUARE["edges"],
        "depots": ["a", "c"],
        "variant": "NO",
    }
    model = Model(from_dict(data | {"required": ["e", "d"]}))
    longest = model.add_variable("longest", upper=99, integer=False, cost=0.5)
    for depot in "ac":
        costs = enumerate(cost for *_, cost in SQUARE["edges"])
        model.add(sum(cost * model.edge(at, depot=depot) for at, cost in costs) <= longest)
    result = model.solve()
    assert_solves_to(result, 21)
    assert result.variables == pytest.approx({"longest": 10})
    assert Result.from_dict(result.to_dict()).penalties == pytest.approx({"variables": 5})


def test_errors_of_a_callback_reach_the_caller():
    for callback, error in (
        (lambda value: 1 / 0, ZeroDivisionError),
        (lambda value: [True], InputError),
    ):
        model = Model(from_dict(SQUARE))
        model.add_lazy(callback)
        with pytest.raises(error):
            model.solve()


def test_a_cut_that_the_solver_cannot_see_ends_in_an_error_or_the_optimum():
    model = Model(from_dict(SQUARE))
    model.add_lazy(lambda value: 1e8 * model.visited("c") + model.visited("e") >= 1e8 + 1)
    try:
        assert_solves_to(model.solve("scip", time_limit=20), 8)
    except SolverError as error:
        assert "smaller numbers" in str(error)


@pytest.mark.parametrize(
    ("misuse", "words"),
    [
        (lambda model: model.visited("z"), "z"),
        (lambda model: model.crossings("a", "c"), "no edge leads from node a to node c"),
        (lambda model: model.edge(5), "no position in edges"),
        (lambda model: model.opened("b"), "no route starts at node b"),
        (lambda model: model.assigned("a", "b"), "only a ring star"),
        (lambda model: model.edge(0) * model.edge(1), "not an expression"),
        (lambda model: model.edge(0) + math.nan, "finite number"),
        (lambda model: model.add(3 <= 4), "expected a constraint"),
        (lambda model: model.add(Model(from_dict(SQUARE)).edge(0) <= 1), "another model"),
        (lambda model: model.add_variable("x", upper=math.inf), "finite number"),
        (lambda model: [model.add_variable("x") for _ in "ab"], "of its own"),
        (lambda model: Model(from_dict(SQUARE | {"required_edges": [0]})), "street rule"),
        (lambda model: Model(steinercut.generate("tsp", nodes=5)), "not of tsp"),
    ],
)
def test_misuse_is_named(misuse, words):
    with pytest.raises(InputError, match=words):
        misuse(Model(from_dict(SQUARE)))


def test_a_chain_of_comparisons_is_not_half_dropped():
    model = Model(from_dict(SQUARE))
    with pytest.raises(TypeError, match="as two"):
        model.add(1 <= model.edge(0) <= 2)
