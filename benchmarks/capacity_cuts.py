"""How near our capacity cuts bring a two-index LP to the bound of their exact separation.

python benchmarks/capacity_cuts.py FILE.vrp...
"""

import sys
import time
from pathlib import Path

import highspy
import numpy as np
import steinercut
from steinercut.separators import Graph

CUTS_A_ROUND = 50
LEAST_VIOLATION = 1e-3


def quiet_highs():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


class Relaxation:
    """The depot is node 0, and every other node has two edges."""

    def __init__(self, path):
        data = steinercut.read(path).to_dict()
        self.demands = np.array([0] + [job.get("delivery", 0) for job in data["jobs"]])
        self.capacity = data["vehicles"][0]["capacity"]
        count = len(self.demands)
        self.tails, self.heads = np.triu_indices(count, 1)
        self.graph = Graph(count, self.tails, self.heads)
        self.lp = quiet_highs()
        edges = len(self.tails)
        self.lp.addVars(edges, np.zeros(edges), 1.0 + (self.tails == 0))
        costs = np.array(data["costs"], dtype=float)[self.tails, self.heads]
        self.lp.changeColsCost(edges, np.arange(edges), costs)
        for node in range(1, count):
            own = np.flatnonzero((self.tails == node) | (self.heads == node))
            self.lp.addRow(2, 2, len(own), own, np.ones(len(own)))

    def cut(self, *separators):
        """Use each separator only where those before it find nothing. Returns the bound."""
        while True:
            self.lp.run()
            point = np.array(self.lp.getSolution().col_value)
            rows = next(filter(None, (list(separate(point)) for separate in separators)), [])
            if not rows:
                return self.lp.getObjectiveValue()
            for columns, coefficients, rhs in rows:
                self.lp.addRow(rhs, np.inf, len(columns), columns, coefficients)

    def exact_cuts(self, point):
        """A MIP finds a set whose boundary is below what its demand needs, if there is any."""
        mip = quiet_highs()
        inside = [mip.addIntegral(0, int(node > 0)) for node in range(len(self.demands))]
        vehicles = mip.addIntegral(1, len(inside), obj=-2)
        for edge in np.flatnonzero(point > 1e-9):
            # Some most violated set cuts no whole edge between two customers.
            is_whole = point[edge] > 1 - 1e-9 and self.tails[edge] > 0
            crossed = mip.addVariable(0, 0 if is_whole else 1, obj=point[edge])
            tail = inside[self.tails[edge]]
            head = inside[self.heads[edge]]
            mip.addConstrs(crossed >= tail - head, crossed >= head - tail)
        load = sum(int(demand) * own for demand, own in zip(self.demands, inside, strict=True))
        mip.addConstr(load >= self.capacity * (vehicles - 1) + 1)
        mip.setOptionValue("objective_bound", -LEAST_VIOLATION)
        mip.setOptionValue("objective_target", -2 * LEAST_VIOLATION)
        mip.run()
        if not mip.getSolution().value_valid:
            return []
        is_inside = np.array(mip.vals(inside)) > 0.5
        edges = np.flatnonzero(is_inside[self.tails] != is_inside[self.heads])
        rhs = 2 * round(mip.val(vehicles))
        is_violated = point[edges].sum() < rhs - LEAST_VIOLATION
        return [(edges, np.ones(len(edges)), rhs)] if is_violated else []


def measure(path):
    own = Relaxation(path)
    seconds = []
    limits = {"tolerance": LEAST_VIOLATION, "max_cuts": CUTS_A_ROUND}

    def capacity_cuts(point):
        began = time.perf_counter()
        cuts = own.graph.capacity_cuts(point, own.demands, own.capacity, **limits)
        seconds.append(time.perf_counter() - began)
        return cuts

    def further(name):
        separate = getattr(own.graph, name)
        return lambda point: separate(point, own.demands, own.capacity, tolerance=0.02, max_cuts=20)

    ours = own.cut(capacity_cuts)
    a_round = 1000 * np.mean(seconds)
    exact = own.cut(capacity_cuts, own.exact_cuts)
    stars = further("multistar_cuts")
    with_stars = own.cut(capacity_cuts, stars)
    with_combs = own.cut(capacity_cuts, stars, further("capacity_comb_cuts"))
    gains = 100 * (with_stars / exact - 1), 100 * (with_combs / with_stars - 1)
    return ours, exact, 100 * (1 - ours / exact), a_round, *gains


if __name__ == "__main__":
    print("| File | Ours | Exact | Short by, % | A round, ms | Multistars, % | Combs, % |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name in sys.argv[1:]:
        cells = " | ".join(f"{figure:.2f}" for figure in measure(name))
        print(f"| {Path(name).stem} | {cells} |", flush=True)
