"""Formulation (P): a column per path of a section, priced by shortest paths."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...base.arrays import Ints, Reals
from ...solvers.model import Model
from ...solvers.pricing import Column, Part
from .cut import packing_rows
from .tours import Tours

# A complete graph has a square number of short paths for every section.
MOST_FIRST_PATHS_PER_SECTION = 600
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
        self._around: list[list[tuple[int, int]]] = [[] for _ in range(graph.node_count)]
        for edge, (u, v) in enumerate(zip(self._tails.tolist(), self._heads.tolist(), strict=True)):
            self._around[u].append((v, edge))
            self._around[v].append((u, edge))

    def first_columns(self) -> Iterator[Column]:
        """Section 4.1: the paths through at most two Steiner nodes."""
        most = MOST_FIRST_PATHS_PER_SECTION
        for section in range(self._count):
            for path in islice(self._short_paths(section), most):
                yield self._column(section, path)

    def price(self, duals: Reals, branched: dict[Part, float]) -> list[tuple[Column, float]]:
        tours = self._tours
        graph = self._tours.graph
        choice, at_node, at_edge = np.split(duals, [self._count, self._first_edge_row])
        at_node = np.maximum(at_node, 0).reshape(-1, graph.node_count)
        per_tour = (
            np.maximum(at_edge, 0).reshape(-1, graph.edge_count)
            + at_node[:, self._tails]
            + at_node[:, self._heads]
        )
        lengths = per_tour[tours.tour]
        for key, dual in branched.items():
            lengths[key] -= dual
        return [
            (
                self._column(section, edges.tolist()),
                float(lengths[section, edges].sum() - choice[section]),
            )
            for section, edges in enumerate(tours.sections.lightest_sets(lengths.ravel()))
            if len(edges)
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
