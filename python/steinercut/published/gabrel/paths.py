"""Formulation (P): a column per path of a section, priced by shortest paths."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...base.arrays import Ints, Reals
from ...solvers.model import Model
from ...solvers.pricing import Column, Part
from .cut import packing_rows
from .tours import Tours

# A complete graph has a square number of short paths for every section. So many are looked at, and
# the cheapest few are in the first LP.
MOST_SHORT_PATHS = 600
FIRST_PATHS_PER_SECTION = 20
STEADY_STEP = 0.3
# A row that takes new columns costs as much to load and price as this many coefficients.
ENTRIES_PER_ROW = 80


class PathMaster:
    """The rows are each section's choice of one path, then (8) and (9). A column's key is its
    section and edges; a branching key is a section and one edge."""

    def __init__(self, tours: Tours) -> None:
        self._tours = tours
        graph = tours.graph
        rows_per_tour = graph.node_count + graph.edge_count
        tours.run.afford(ENTRIES_PER_ROW * len(tours.orders) * rows_per_tour)
        self._tails = graph.tails
        self._heads = graph.heads
        self._count = len(tours.tour)
        self.model = Model()
        self.model.add_columns(graph.edge_count, tours.cost)
        self.model.equal(self._count, 1)
        self.model.add_rows(packing_rows(tours, *[tours.tour[:0]] * 3))
        self._first_edge_row = self._count + len(tours.orders) * graph.node_count
        # A running mean of the lengths that are priced. Its paths last longer than the LP's own.
        self._steady = np.tile(tours.cost / len(tours.orders), (self._count, 1))
        self._around: list[list[tuple[int, int]]] = [[] for _ in range(graph.node_count)]
        for edge, (u, v) in enumerate(zip(self._tails.tolist(), self._heads.tolist(), strict=True)):
            self._around[u].append((v, edge))
            self._around[v].append((u, edge))

    def first_columns(self) -> Iterator[Column]:
        """Section 4.1: paths through at most two Steiner nodes. The best solution's join them."""
        tours = self._tours
        cost = tours.cost.tolist()
        for section in range(self._count):
            paths = list(islice(self._short_paths(section), MOST_SHORT_PATHS))
            paths.sort(key=lambda path: sum(cost[edge] for edge in path))
            best = [own.tolist() for own in (tours.search.solution or [])[section : section + 1]]
            for path in best + paths[:FIRST_PATHS_PER_SECTION]:
                yield self._column(section, path)

    def price(
        self, duals: Reals, branched: dict[Part, float], spare: Reals
    ) -> list[tuple[Column, float]]:
        """The LP leaves the rows of an unused edge without duals, so that each tour would try it.

        Those rows are tight and have no right side, so the duals stay optimal if they share out
        what the edge has to spare.
        """
        tours = self._tours
        graph = self._tours.graph
        choice, at_node, at_edge = np.split(duals, [self._count, self._first_edge_row])
        at_node = np.maximum(at_node, 0).reshape(-1, graph.node_count)
        per_tour = (
            np.maximum(at_edge, 0).reshape(-1, graph.edge_count)
            + at_node[:, self._tails]
            + at_node[:, self._heads]
            + spare / len(tours.orders)
        )
        lengths = per_tour[tours.tour]
        for key, dual in branched.items():
            lengths[key] -= dual
        self._steady += STEADY_STEP * (lengths - self._steady)
        found = {
            (section, tuple(edges.tolist()))
            for own in (lengths, self._steady)
            for section, edges in enumerate(tours.sections.lightest_sets(own.ravel()))
            if len(edges)
        }
        return [
            (
                self._column(section, list(edges)),
                float(lengths[section, edges].sum() - choice[section]),
            )
            for section, edges in sorted(found)
        ]

    def offer(self, values: list[tuple[Column, float]]) -> None:
        """Section 4.4: each section takes its likeliest path that avoids those before it, or else
        a direct edge. On a sparse graph that can fail, and then nothing is offered."""
        tours = self._tours
        options: list[list[list[int]]] = [[] for _ in range(self._count)]
        for column, _ in sorted(values, key=lambda entry: -entry[1]):
            options[column.group].append(list(column.parts))
        chosen: list[Ints] = []
        taken: set[tuple[str, int, int]] = set()
        for section, tour in enumerate(tours.tour.tolist()):
            start = tours.start[section]
            end = tours.end[section]
            direct = [[edge] for node, edge in self._around[start] if node == end]
            for edges in options[section] + direct:
                inner = {*self._tails[edges].tolist(), *self._heads[edges].tolist()} - {start, end}
                needs = {("node", tour, v) for v in inner} | {("edge", tour, e) for e in edges}
                if not needs & taken:
                    taken |= needs
                    chosen.append(np.array(edges))
                    break
            else:
                return
        tours.offer_sets(chosen)

    def _column(self, section: int, edges: list[int]) -> Column:
        graph = self._tours.graph
        tour = int(self._tours.tour[section])
        entries = {section: 1.0}
        for edge in edges:
            entries[self._first_edge_row + tour * graph.edge_count + edge] = -1
            for ends in (self._tails, self._heads):
                row = self._count + tour * graph.node_count + int(ends[edge])
                entries[row] = entries.get(row, 0) - 1
        return Column(section, tuple(edges), entries)

    def _short_paths(self, section: int) -> Iterator[list[int]]:
        start = int(self._tours.start[section])
        end = int(self._tours.end[section])
        allowed = self._tours.has_node[section]
        paths: list[tuple[list[int], list[int]]] = [([start], [])]
        for nodes, edges in paths:
            for node, edge in self._around[nodes[-1]]:
                if node == end:
                    yield [*edges, edge]
                elif len(nodes) < 3 and allowed[node] and node not in nodes:
                    paths.append(([*nodes, node], [*edges, edge]))
