"""Fleets against enumeration: the proofs, each search, each bound, and the reasons."""

from collections import Counter
from dataclasses import replace

import fleets
import pytest
import steinercut
from helpers import NEVER, assert_solves_to, solve
from steinercut import CheckError, InputError, _core
from steinercut.base.lists import Lists
from steinercut.base.run import Run
from steinercut.engines.routes.fleet import annealing, effort, improver, partition
from steinercut.problems.fleet import instance as fleet_instance
from steinercut.solving.solve import solve_in

LINE = [[0, 1, 2], [1, 2, 2], [2, 3, 2]]


def fleet(jobs, vehicle=None, **more):
    vehicles = [{"start": 0} | (vehicle or {})]
    return {"problem": "fleet", "edges": LINE, "jobs": jobs, "vehicles": vehicles} | more


def test_every_mix_of_rules_is_proven():
    statuses = Counter()
    for seed in range(250):
        data, best = fleets.case(seed)
        result = solve(data)
        assert_solves_to(result, best, seed)
        statuses[result.status] += 1
    assert statuses["optimal"] > 150
    assert statuses["infeasible"] > 10


@pytest.mark.parametrize("solver", ["auto", "scip", "cplex"])
def test_the_listed_routes_alone_hold_an_optimum(solver):
    for seed in range(60):
        data, best = fleets.case(seed)
        result = solve(data, solver=solver, without=["local search"])
        assert_solves_to(result, best, seed)
        assert "local search" not in result.stats["phase_seconds"]


@pytest.mark.parametrize("without", [[], ["library search"]], ids=["both", "our own"])
def test_the_searches_find_optima_and_the_bounds_are_true(without, monkeypatch):
    monkeypatch.setattr(effort.Effort, "spent", lambda own, steps: steps / min(own._steps, 400))
    seen = Counter()
    for seed in range(120):
        data, best = fleets.case(seed)
        result = solve(data, without=["listed routes", "pricing", *without])
        seen.update(result.stats["phase_seconds"].keys())
        if best is None:
            assert result.status in ("infeasible", "unknown"), seed
            continue
        assert result.bound <= best, seed
        seen["feasible"] += 1
        seen["best"] += result.objective == best
    assert seen["best"] >= 0.97 * seen["feasible"]
    assert seen["set partitioning"] > 30
    assert (seen["library search"] > 30) == (not without)


def test_set_partitioning_joins_the_routes_of_different_plans(monkeypatch):
    gains = []

    def recombine(plans, *more, original=partition.recombine):
        before = plans.search.cost
        fleet = plans.stations.fleet
        listed = _core.Pricer(fleet, 0, NEVER).all_routes(10**6, 1e9, NEVER)
        for kind, walk in zip(listed.kinds(), Lists(*listed.walks()), strict=True):
            plans.note(int(kind), plans.stations.job_of[walk[1:-1]].tolist())
        original(plans, *more)
        gains.append(before - plans.search.cost)

    monkeypatch.setattr(partition, "recombine", recombine)
    monkeypatch.setattr(improver.Improver, "improve", lambda *_, **__: None)
    monkeypatch.setattr(annealing.Annealing, "cool", lambda *_: 0)
    for seed in range(40):
        data, best = fleets.case(seed, 6, 9, ())
        assert solve(data, without=["pricing"]).objective == best, seed
    assert sum(gain > 0 for gain in gains) > 5


def test_a_long_chain_of_precedence_gets_its_best_order():
    for seed in range(5):
        data = fleets.instance(seed, 12, 13, ("matrix",))
        data["jobs"] = [{"node": node} for node in range(1, 13)]
        data["vehicles"] = [{"start": 0}]
        data["pairs"] = [[job // 2, job + 1] for job in range(11)]
        result = solve(data, without=["pricing"])
        assert "library search" not in result.stats["phase_seconds"]
        assert result.objective == solve(data).objective, seed


def test_serving_what_fits_takes_most_priority_then_most_jobs_then_least_cost():
    left_out = 0
    for seed in range(80):
        data = fleets.instance(seed)
        for at, job in enumerate(data["jobs"]):
            job.pop("prize", None)
            job["priority"] = at % 3 * (seed % 2)
        for kind in data["vehicles"]:
            kind["count"] = 1

        def rank(done, cost, jobs=data["jobs"]):
            return -sum(jobs[job]["priority"] for job in done), -len(done), cost

        best = min(rank(*plan) for plan in fleets.plan_costs(data).items())
        result = solve(data | {"serve_what_fits": True})
        assert result.status == "optimal", seed
        assert rank(set(range(5)) - set(result.unserved), result.objective) == best, seed
        assert len(result.reasons or ()) == len(result.unserved)
        left_out += bool(result.unserved)
    assert left_out > 30


@pytest.mark.parametrize(
    ("job", "vehicle", "words"),
    [
        ({"delivery": 9}, {"capacity": 8}, "too heavy for any vehicle"),
        ({"windows": [[0, 5]]}, {}, "the window closes before any vehicle can arrive"),
        ({"skills": ["crane"]}, {"skills": ["cold"]}, "no vehicle has the skills"),
        ({"node": 9}, {}, "no vehicle can get there"),
        ({}, {"shift": [0, 11]}, "back by the end of its shift"),
        ({}, {"max_cost": 11}, "too far for the most that a route may cost"),
    ],
)
def test_a_job_that_cannot_be_served_has_its_reason(job, vehicle, words):
    jobs = [{"node": 1}, {"node": 3, "name": "Mill"} | job]
    data = fleet(jobs, vehicle, edges=[*LINE, [8, 9, 1]])
    refused = solve(data)
    assert refused.status == "infeasible"
    assert "Mill" in refused.message
    assert words in refused.message and "--serve-what-fits" in refused.message
    result = solve(data | {"serve_what_fits": True})
    assert (result.objective, result.unserved) == (4, [1])
    assert words in result.reasons[0]
    assert words in result.summary()


def test_a_full_fleet_says_so():
    data = fleet([{"node": node, "delivery": 4} for node in (1, 2, 3)], {"capacity": 8})
    assert "1.5 times what all vehicles can carry" in solve(data).message
    assert solve(data | {"serve_what_fits": True}).reasons == ["no room is left"]


def test_a_dearer_leg_is_taken_where_only_it_is_in_time():
    edges = [[0, 1, 1, 9], [0, 1, 3, 5], [0, 1, 8, 1]]
    for latest, cost in ((9, 2), (5, 4), (1, 9)):
        data = fleet([{"node": 1, "windows": [[0, latest]]}], edges=edges)
        assert_solves_to(solve(data), cost)


def test_decimal_loads_and_times_fit_exactly():
    jobs = [{"node": 1, "delivery": 0.1, "service": 0.1}, {"node": 1, "delivery": 0.2}]
    jobs[1] |= {"windows": [[0.3, 0.3]]}
    data = fleet(jobs, {"capacity": 0.3, "shift": [0, 0.5]}, edges=[[0, 1, 0.2]])
    assert_solves_to(solve(data), 0.4)


def test_instances_and_results_survive_their_dictionaries():
    for seed in range(40):
        instance = steinercut.from_dict(fleets.case(seed)[0])
        again = steinercut.from_dict(instance.to_dict())
        assert again.to_dict() == instance.to_dict()
        result = steinercut.solve(instance)
        saved = steinercut.Result.from_dict(result.to_dict())
        assert saved.to_dict() == result.to_dict()
        assert result.objective is None or steinercut.check(again, saved) == result.objective


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda data: data["vehicles"][0].update(capacity=3), "capacity|carries"),
        (lambda data: data["vehicles"][0].update(shift=[0, 12]), "shift"),
        (lambda data: data["vehicles"][0].update(max_cost=11), "costs more"),
        (lambda data: data["vehicles"][0].update(count=0), "there are 0"),
        (lambda data: data["vehicles"][0].update(end=1), "does not end"),
        (lambda data: data["vehicles"][0].update(breaks=[[0, 5, 1]]), "break"),
        (lambda data: data["jobs"][1].update(windows=[[0, 5]]), "late at job 1"),
        (lambda data: data["jobs"][1].update(skills=["cold"]), "skill"),
        (lambda data: data["jobs"][1].update(node=2), "wrong place"),
        (lambda data: data["jobs"].append({"node": 1}), "served once"),
        (lambda data: data.update(pairs=[[1, 0]]), "job 1 and then job 0"),
    ],
)
def test_the_check_notices_each_broken_rule(change, words):
    jobs = [{"node": 1, "delivery": 2, "service": 1}, {"node": 3, "delivery": 2}]
    data = fleet(jobs, pairs=[[0, 1]])
    result = solve(data)
    change(data)
    with pytest.raises(CheckError, match=words):
        steinercut.check(steinercut.from_dict(data), result)


def test_the_check_refuses_a_job_that_is_left_without_leave():
    instance = steinercut.from_dict(fleet([{"node": 1}]))
    result = replace(steinercut.solve(instance), routes=[], unserved=[0], objective=0)
    with pytest.raises(CheckError, match="job 0 must be served"):
        steinercut.check(instance, result)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (fleet([{"node": 7}]), "7"),
        (fleet([{}]), "node"),
        (fleet([{"node": 1, "edges": [0]}]), "edges"),
        (fleet([{"node": 1, "deliver": 1}]), "delivery"),
        (fleet([{"node": 1, "delivery": -1}]), "-1"),
        (fleet([{"node": 1, "windows": [[5, 3]]}]), "window"),
        (fleet([{"node": 1, "priority": 1}]), "serve_what_fits"),
        (fleet([{"node": 1}], {"count": 1.5}), "count"),
        (fleet([{"node": 1}], pairs=[[0, 4]]), "4"),
    ],
)
def test_bad_fleets_are_refused(data, words):
    with pytest.raises(InputError, match=words):
        steinercut.from_dict(data)


def test_too_many_jobs_are_refused_at_once():
    with pytest.raises(InputError, match="at most 6,000 jobs"):
        steinercut.from_dict(fleet([None] * (fleet_instance.MOST_JOBS + 1)))


def test_without_a_limit_a_seed_gives_one_plan():
    instance = steinercut.generate("fleet", nodes=45, capacity=60, seed=1)
    for without, phase in ((["pricing"], "library search"), ([], "exact pricing")):
        first, second = (solve(instance, without=without, seed=3) for _ in "12")
        assert phase in first.stats["phase_seconds"]
        assert first.routes == second.routes


def test_a_fleet_without_jobs_or_without_vehicles():
    assert_solves_to(solve(fleet([])), 0)
    assert_solves_to(solve(fleet([{"node": 1, "prize": 3}], vehicles=[])), 3)
    assert "there is no vehicle" in solve(fleet([{"node": 1}], vehicles=[])).message


def test_a_fleet_of_many_routes_keeps_time_for_its_result():
    jobs = [{"node": node, "delivery": 1} for node in range(1, 71)]
    street = [[node, node + 1, 1] for node in range(70)]
    vans = [{"start": 0, "capacity": 1, "count": None}]
    data = {"problem": "fleet", "edges": street, "jobs": jobs, "vehicles": vans}
    run = Run(time_limit=30)
    result = solve_in(run, steinercut.from_dict(data))
    assert run.kept_back > 0
    assert_solves_to(result, 70 * 71)
