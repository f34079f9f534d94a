"""The fastest way we have to a best tour of a network's terminals."""

from functools import partial

import numpy as np

from .... import _core
from ....base.arrays import Ints, Reals, begun_at, flags
from ....base.run import Ingredient, Run
from ....base.search import Search
from ....routing import Routing
from ....routing.ends import ARCS_OF_DETOUR, is_closed, with_detour, with_start
from ....routing.plan import Plan, tour_along
from ...obstacles.tours import check_tour
from .block import Block, is_for_closure
from .block_proof import solve_block


def solve(routing: Routing, search: Search[Ints], run: Run) -> Plan:
    """Solve a tour on two-way streets, which is closed or has a given end."""
    check_tour(routing)
    routing = with_start(routing)
    network = network_of(routing)
    if network.terminal.sum() == 1:
        search.offer(routing.depots, 0)
    elif is_closed(routing):
        solve_network(network, search, run)
    else:
        _solve_open(routing, network, search, run)
    return tour_along(routing, search.best, run)


def _solve_open(routing: Routing, network: _core.Network, search: Search[Ints], run: Run) -> None:
    """A detour closes the route. A fourth arc of it costs more than the best route does."""
    terminals, tree_cost = _core.spanning_tour(network)
    if tree_cost == 0:
        search.offer(terminals, 0)
        return
    streets = with_detour(routing, 2 * tree_cost, two_way=False).streets
    leaving = routing.streets.size
    returning = leaving + 1
    offset = ARCS_OF_DETOUR * 2 * tree_cost

    def accept(walk: Ints, cost: float) -> None:
        walk = begun_at(walk, returning)
        if walk[1] == leaving:
            walk = walk[::-1]
        search.offer(np.append(routing.depot, walk[walk < leaving]), cost - offset)

    closed: Search[Ints] = Search(search.integral)
    closed.relay_to(search, accept, offset, previews=True)
    terminal = np.append(network.terminal, [True, True])
    solve_network(_core.Network(streets.graph, streets.cost, terminal), closed, run)


def network_of(routing: Routing) -> _core.Network:
    streets = routing.streets
    ends = [routing.depot, routing.vehicle.end]
    terminal = flags(streets.size, np.concatenate([routing.stops, ends]))
    return _core.Network(streets.graph, streets.cost, terminal)


def solve_network(network: _core.Network, search: Search[Ints], run: Run) -> None:
    """Offer `search` a closed sequence of nodes that holds the two or more connected terminals."""
    with run.timed("reductions"):
        parts, tails, heads, lengths = _reduced(network, run)
        blocks = [Block(part, search.integral, run) for part in parts]
    blocks.sort(key=lambda block: block.graph.edge_count)
    # One row of bound and cost per block, and one for the trips.
    values = np.full((len(blocks) + 1, 2), 2 * lengths.sum())
    values[:-1] = np.reshape([(b.search.bound, b.search.cost) for b in blocks], (-1, 2))

    def update(row: int, bound: float, cost: float) -> None:
        values[row] = bound, cost
        search.preview(*values.sum(axis=0).tolist())

    for row, block in enumerate(blocks):
        block.search.watch(partial(update, row))
    # Each block but the first, which is next anyway, gets a good tour before any long proof.
    for block in blocks[1:]:
        block.search_locally(kicks_per_stop=0)
    for block in blocks:
        solve_block(block)

    tours = [block.network.original[block.search.best] for block in blocks]
    legs = _core.Graph(
        network.graph.node_count,
        np.concatenate([tails, heads, *tours]),
        np.concatenate([heads, tails, *(np.roll(tour, 1) for tour in tours)]),
    )
    bound, cost = values.sum(axis=0).tolist()
    search.offer(_core.euler_walk(legs, np.ones(legs.edge_count), int(legs.tails[0])), cost)
    search.raise_bound(bound)


def _reduced(
    network: _core.Network, run: Run
) -> tuple[list[_core.SimpleNetwork], Ints, Ints, Reals]:
    """Return the blocks, and the ends and lengths of the trips that are made there and back."""
    if not run.uses(Ingredient.REDUCTIONS):
        none = np.zeros(0, dtype=int)
        return [_core.keep_shortest_path_edges(network, run.deadline)], none, none, np.zeros(0)
    rough, *first_trips = _core.reduce(network, False, run.deadline)
    blocks = []
    trips = [first_trips]
    for block in rough:
        if is_for_closure(block):
            blocks.append(block)
        else:
            parts, *more_trips = _core.reduce(block, True, run.deadline)
            blocks += parts
            trips.append(more_trips)
    tails, heads, lengths = (np.concatenate(field) for field in zip(*trips, strict=True))
    return blocks, tails, heads, lengths
