"""The compiled core. Arrays are copied in and out, and long calls release the GIL."""

from collections.abc import Sequence
from typing import ClassVar, TypeAlias, overload

from numpy.typing import ArrayLike

from .base.arrays import Flags, Ints, Reals

# Row starts, columns, coefficients and right sides.
_Csr: TypeAlias = tuple[Ints, Ints, Reals, Reals]
# Rows, their violations and their node sets.
_Found: TypeAlias = tuple[_Csr, Reals, list[Ints]]
# Rows, the family of each, and the seconds spent on each family.
_Round: TypeAlias = tuple[_Csr, Ints, Reals]

FAMILIES: tuple[str, ...]

class _Enum:
    @property
    def name(self) -> str: ...
    @property
    def value(self) -> int: ...

class Effort(_Enum):
    integer: ClassVar[Effort]
    heuristic: ClassVar[Effort]
    exact: ClassVar[Effort]

class DepotRule(_Enum):
    passable: ClassVar[DepotRule]
    own_routes: ClassVar[DepotRule]
    located: ClassVar[DepotRule]

class Way(_Enum):
    either: ClassVar[Way]
    forwards: ClassVar[Way]
    backwards: ClassVar[Way]

class OutOfTime(Exception): ...

class Deadline:
    def __init__(self, seconds: float) -> None: ...
    def elapsed(self) -> float: ...
    def remaining(self) -> float: ...
    def expired(self) -> bool: ...
    def cancel(self) -> None: ...
    def extended(self, seconds: float) -> Deadline: ...

class Graph:
    def __init__(self, n: int, tails: ArrayLike, heads: ArrayLike) -> None: ...
    @property
    def node_count(self) -> int: ...
    @property
    def edge_count(self) -> int: ...
    @property
    def tails(self) -> Ints: ...
    @property
    def heads(self) -> Ints: ...

class LooplessGraph(Graph):
    def __init__(self, graph: Graph) -> None: ...

class MaxFlow:
    def __init__(self, graph: Graph, capacity: Reals, directed: bool) -> None: ...
    def solve(
        self, sources: Ints, sinks: Ints, threshold: float
    ) -> tuple[float, tuple[Ints, Ints] | None]: ...

def gomory_hu(graph: Graph, capacity: Reals) -> tuple[Ints, Reals, Ints, Ints, Ints]: ...
def components(graph: Graph, value: ArrayLike, threshold: float) -> Ints: ...
def strong_components(graph: Graph) -> Ints: ...
def distances_from(graph: Graph, cost: Reals, source: int, way: Way = ...) -> Reals: ...
def distances_from_any(graph: Graph, cost: Reals, sources: Ints, way: Way) -> Reals: ...
def core_network(
    graph: Graph, cost: Reals, way: Way, kept: Ints, deadline: Deadline
) -> tuple[Graph, Reals, Ints]: ...
def euler_walk(graph: Graph, times: ArrayLike, start: int) -> Ints: ...

# Where each of some lists starts, and their items end to end.
_Lists: TypeAlias = tuple[Ints, Ints]

class Tracer:
    def __init__(self, graph: Graph, cost: Reals, way: Way, owner: Ints) -> None: ...
    def choose_places(
        self, stops: _Lists, route: int, deadline: Deadline
    ) -> tuple[Ints, float]: ...
    def join(self, nodes: Ints, route: int) -> Ints: ...

def minimum_odd_cut(graph: Graph, capacity: Reals, odd: Flags) -> tuple[float, Ints]: ...
def connectivity_cuts(
    graph: Graph,
    value: Reals,
    demand: Reals,
    root: Flags,
    threshold: float | None,
    tolerance: float,
    limit: int,
) -> _Found: ...
def cocircuit_cuts(
    graph: Graph, value: Reals, threshold: float | None, tolerance: float, limit: int
) -> _Found: ...
def steiner_set_cuts(
    graph: Graph,
    x: Reals,
    y: Reals,
    terminal: Flags,
    threshold: float | None,
    tolerance: float,
    limit: int,
) -> _Found: ...
def dead_end_cuts(
    graph: Graph, x: Reals, terminal: Flags, sets: bool, tolerance: float, limit: int
) -> _Found: ...
def directed_cuts(
    graph: Graph, value: Reals, terminal: Flags, root: Flags, tolerance: float, limit: int
) -> _Found: ...
def location_cuts(
    graph: Graph,
    value: Reals,
    opened: Reals,
    site: Flags,
    customer: Flags,
    threshold: float | None,
    tolerance: float,
    limit: int,
) -> _Found: ...
def return_to_depot_cuts(
    graph: Graph,
    point: Reals,
    depot: Flags,
    located: bool,
    threshold: float,
    tolerance: float,
    limit: int,
) -> _Found: ...

class TwoIndexSeparator:
    def __init__(
        self, graph: Graph, customer: Flags, depot: Flags, stop: Flags, rule: DepotRule
    ) -> None: ...
    @property
    def column_count(self) -> int: ...
    def initial_rows(self) -> _Csr: ...
    def separate(self, point: Reals, effort: Effort, limit: int) -> _Round: ...

def separate_tour(
    graph: Graph,
    value: Reals,
    terminal: Flags,
    shrinkings: int,
    limit: int,
    seed: int,
    deadline: Deadline,
) -> _Round: ...
def zero_half_cuts(rows: _Csr, point: Reals, seed: int, tolerance: float, limit: int) -> _Found: ...

class CycleEffort:
    def __init__(
        self,
        most_cuts: int,
        shrinkings: int,
        windows_per_end: float,
        most_ends: int = 80,
        most_rows: int = 250,
        cuts_per_window: int = 3,
        most_slack: float = 0.4,
        most_set_ends: int = 30,
        second_thread: bool = False,
        on_streets: bool = False,
        tightens: bool = False,
    ) -> None: ...

class Covering:
    def __init__(self, graph: Graph, groups: _Lists, junction: Ints, root: int) -> None: ...
    def round_to_order(
        self, cost: Reals, point: Reals, deadline: Deadline
    ) -> tuple[Ints, float]: ...

class CoverSeparator:
    def __init__(self, task: Covering, seed: int) -> None: ...
    def separate(
        self,
        point: Reals,
        effort: Effort,
        windows_per_node: float,
        most_nodes: int,
        limit: int,
        deadline: Deadline,
    ) -> _Round: ...

class Candidates:
    def __init__(self, distances: Distances, directed: bool, count: int) -> None: ...
    def arcs(self) -> tuple[Ints, Ints]: ...
    def evolve_tour(
        self,
        guide: Candidates,
        known: Ints,
        population: int,
        children: int,
        patience: int,
        seed: int,
        deadline: Deadline,
    ) -> Ints: ...

class Network:
    def __init__(self, graph: Graph, cost: Reals, terminal: Flags) -> None: ...
    @property
    def graph(self) -> Graph: ...
    @property
    def cost(self) -> Reals: ...
    @property
    def terminal(self) -> Flags: ...
    @property
    def original(self) -> Ints: ...

class SimpleNetwork(Network): ...

def simplified(network: Network) -> SimpleNetwork: ...
def keep_shortest_path_edges(network: Network, deadline: Deadline) -> SimpleNetwork: ...
def bypass_steiner_nodes(
    network: SimpleNetwork, growth: int, deadline: Deadline
) -> SimpleNetwork: ...
def reduce(
    network: Network, thorough: bool, deadline: Deadline
) -> tuple[list[SimpleNetwork], Ints, Ints, Reals]: ...

class Distances:
    def __init__(self, size: int, matrix: Reals) -> None: ...
    @property
    def size(self) -> int: ...
    @property
    def complete(self) -> bool: ...
    def matrix(self) -> Reals: ...
    def length(self, order: Ints) -> float: ...
    def greedy_tour(self, tails: ArrayLike, heads: ArrayLike) -> Ints: ...

def improve_tour(
    near: Candidates,
    order: Ints,
    tails: Ints,
    heads: Ints,
    kicks: int,
    seed: int,
    deadline: Deadline,
) -> Ints: ...

class Annealing:
    def __init__(self, steps: int, heat: float, seed: int) -> None: ...

def shortest_distances(
    network: Network, stops: Ints, nearest: int, deadline: Deadline
) -> Distances: ...
def distance_table(
    graph: Graph, cost: Reals, way: Way, stops: Ints, deadline: Deadline
) -> Reals: ...
def least_distances(
    graph: Graph, cost: Reals, way: Way, stops: _Lists, deadline: Deadline
) -> Reals: ...
def nearest_first(
    graph: Graph, cost: Reals, way: Way, start: int, stops: Ints, stage: Ints
) -> Ints: ...
def nearest_source(graph: Graph, cost: Reals, sources: Ints) -> Ints: ...
def spanning_tour(network: Network) -> tuple[Ints, float]: ...
def improve_ring_star(
    ring: Distances,
    assignment: Distances,
    rings: list[Ints],
    plan: Annealing,
    deadline: Deadline,
) -> list[Ints]: ...
def improve_depot_routes(
    distances: Distances,
    rings: list[Ints],
    fee: Reals,
    most_open: int,
    plan: Annealing,
    deadline: Deadline,
) -> list[Ints]: ...

class PrizeProblem:
    def __init__(
        self, prize: Reals, demand: Reals, budget: float, capacity: float, travel_weight: float
    ) -> None: ...

def improve_prize_ring(
    distances: Distances, problem: PrizeProblem, ring: Ints, plan: Annealing, deadline: Deadline
) -> Ints: ...
def evolve_prize_ring(
    distances: Distances,
    problem: PrizeProblem,
    chance: Reals,
    population: int,
    seed: int,
    deadline: Deadline,
) -> Ints: ...

class Decomposition:
    widest: ClassVar[int]
    @property
    def width(self) -> int: ...
    @property
    def work(self) -> float: ...
    def annealed(self, sweeps: int, seed: int, deadline: Deadline) -> Decomposition: ...

class WalkRules:
    most_barriers: ClassVar[int]
    most_counted: ClassVar[int]
    def __init__(
        self,
        terminal: Flags,
        barriers: ArrayLike,
        anchors: ArrayLike,
        opening: ArrayLike,
        most_openings: int,
    ) -> None: ...

def decompose(
    graph: LooplessGraph, roots: Flags, trials: int, seed: int, deadline: Deadline
) -> Decomposition: ...
def narrow_tour(
    graph: LooplessGraph,
    cost: Reals,
    rules: WalkRules,
    plan: Decomposition,
    rows: _Csr,
    dual: Reals,
    cutoff: float,
    most_states: int,
    deadline: Deadline,
    threads: int = 1,
) -> tuple[Ints, float]: ...

class RingModel:
    def __init__(self, graph: Graph, depot: Flags, customers: Ints, hosts: Ints) -> None: ...

def pair_cuts(
    model: RingModel, point: Reals, threshold: float | None, tolerance: float, limit: int
) -> _Found: ...
def subtour_cuts(
    model: RingModel, point: Reals, threshold: float | None, tolerance: float, limit: int
) -> _Found: ...
def path_elimination_cuts(
    model: RingModel, point: Reals, threshold: float | None, tolerance: float, limit: int
) -> _Found: ...
def odd_hole_cuts(
    model: RingModel, point: Reals, threshold: float | None, tolerance: float, limit: int
) -> _Found: ...
def two_matching_cuts(
    model: RingModel, point: Reals, threshold: float | None, tolerance: float, limit: int
) -> _Found: ...

class RingSeparator:
    def __init__(
        self,
        model: RingModel,
        return_trips: Flags,
        as_published: bool,
        shrinkings: int,
        odd_holes: bool,
        assignment: Distances | None,
        payments: bool,
        threads: int = 1,
    ) -> None: ...
    def separate(
        self, point: Reals, effort: Effort, limit: int, seed: int, deadline: Deadline
    ) -> _Round: ...

MOST_LABELLED_STOPS: int

def label_loads(
    distances: Distances,
    prize: Reals,
    demand: Reals,
    travel_weight: float,
    capacity: float,
    cutoff: float,
    most_steps: float,
    deadline: Deadline,
) -> tuple[Ints, float]: ...

class Knapsack:
    def __init__(self, columns: Ints, weights: Reals, limit: float) -> None: ...

class LimitSeparator:
    def __init__(
        self, distances: Distances, on_ring: Ints, budget: float, knapsacks: list[Knapsack]
    ) -> None: ...
    def separate(self, point: Reals) -> _Round: ...

class Columns:
    def __init__(self, n: int, tails: Ints, heads: Ints, ids: Ints) -> None: ...

class CircuitCuts:
    def __init__(self, rows: _Csr, id_count: int) -> None: ...
    def rhs(self) -> Reals: ...
    def take(self, kept: Flags) -> CircuitCuts: ...
    def joined(self, more: CircuitCuts) -> CircuitCuts: ...
    def rows(self, columns: Columns) -> _Csr: ...
    def weighted_sum(self, columns: Columns, weights: Reals) -> Reals: ...
    def weighted_table(self, columns: Columns, weights: Reals) -> Reals: ...

class CircuitSeparator:
    def __init__(self, directed: bool, seed: int) -> None: ...
    def use_streets(
        self, graph: Graph, cost: Reals, way: Way, spot: Ints, exits: Ints, entries: Ints
    ) -> None: ...
    def fork(self, seed: int) -> CircuitSeparator: ...
    def remember(self, cuts: CircuitCuts) -> None: ...
    def separate(
        self,
        columns: Columns,
        value: Reals,
        steady: Reals,
        length: Reals,
        effort: CycleEffort,
        deadline: Deadline,
    ) -> tuple[CircuitCuts, list[tuple[str, int, float]]]: ...
    def branching_sets(
        self, columns: Columns, value: Reals, length: Reals, most: int
    ) -> CircuitCuts: ...

class RelaySeparator(CircuitSeparator):
    def __init__(
        self, n: int, depot_count: int, ids: Ints, tails: Ints, heads: Ints, depots: Ints, seed: int
    ) -> None: ...

class VisitSeparator(CircuitSeparator):
    def __init__(
        self, directed: bool, depot_count: int, one_ring_each: bool, prize: Reals, seed: int
    ) -> None: ...
    def require_prize(self, needed: float) -> None: ...

class Timetable:
    def __init__(
        self,
        graph: Graph,
        cost: Reals,
        time: Reals,
        way: Way,
        stops: _Lists,
        earliest: Reals,
        latest: Reals,
        service: Reals,
        most_steps: int,
        deadline: Deadline,
        last_chance: Deadline,
    ) -> None: ...
    @property
    def complete(self) -> bool: ...
    def dearest_route(self) -> float: ...
    def quickest_times(self) -> Reals: ...
    def label_routes(
        self,
        order: ArrayLike,
        cutoff: float,
        labels: int,
        hurry: bool,
        completions: Completions | None,
        deadline: Deadline,
    ) -> tuple[Ints, list[Ints], float, float]: ...
    def first_prizes(self) -> Reals: ...

class Memories:
    def __init__(self, timetable: Timetable, count: int) -> None: ...
    def forbid_cycles(self, walk: Ints, most: int) -> bool: ...

class Completions:
    def __init__(
        self,
        timetable: Timetable,
        memories: Memories,
        prizes: Reals,
        time_tolerance: float,
        most_labels: int,
        deadline: Deadline,
        threads: int = 1,
    ) -> None: ...
    @property
    def is_complete(self) -> bool: ...
    @property
    def value(self) -> float: ...
    @property
    def best_walk(self) -> Ints: ...

class Sections:
    most_small_nodes: ClassVar[int]
    def __init__(self, graph: Graph, tours: Sequence[Ints]) -> None: ...
    def section_cuts(self, point: Reals, deadline: Deadline) -> _Round: ...
    def lightest_sets(self, lengths: Reals) -> list[Ints]: ...
    def design_cuts(
        self, design: Reals, effort: Effort, limit: int, seed: int, deadline: Deadline
    ) -> _Round: ...
    def paths_in(self, design: Reals, deadline: Deadline) -> list[Ints]: ...
    def route(self, length: Reals, seed: int, deadline: Deadline) -> list[Ints]: ...
    def improve(
        self, cost: Reals, paths: list[Ints], plan: Annealing, deadline: Deadline
    ) -> list[Ints]: ...

class DesignRound:
    def __init__(
        self,
        work: int | None,
        enough: int,
        most_stored: int,
        most_new: int,
        pairs: int,
        least_depth: float,
    ) -> None: ...

class DesignSeparator:
    def __init__(self, sections: Sections) -> None: ...
    def separate(
        self, design: Reals, lifted: Ints, plan: DesignRound, seed: int, deadline: Deadline
    ) -> _Round: ...

class LegTable:
    def __init__(self, costs: Reals, times: Reals) -> None: ...
    @property
    def is_complete(self) -> bool: ...
    @property
    def has_quicker_legs(self) -> bool: ...
    def dearest(self) -> float: ...
    def costs(self) -> Reals: ...
    def times(self, least: bool) -> Reals: ...

class StreetLegs:
    def __init__(
        self,
        graph: Graph,
        cost: Reals,
        time: Reals,
        way: Way,
        exits: Ints,
        owners: Ints,
        entries: Ints,
        extra_cost: Reals,
        extra_time: Reals,
        deadline: Deadline,
    ) -> None: ...
    def measure(self, quicker_too: bool, most_labels: int, deadline: Deadline) -> LegTable: ...
    def path(self, tail: int, head: int, cost: float, time: float) -> tuple[Ints, int]: ...

class FleetJob:
    def __init__(
        self,
        stations: Ints,
        windows: Sequence[tuple[float, float, float]],
        prize: float,
        delivery: Reals,
        pickup: Reals,
    ) -> None: ...

class FleetKind:
    def __init__(
        self,
        station: int,
        count: int,
        capacity: Reals,
        leaves: float,
        back_by: float,
        most_cost: float,
        fee: float,
        breaks: Sequence[tuple[float, float, float]],
        may_do: Flags,
    ) -> None: ...

class Fleet:
    def __init__(
        self,
        legs: LegTable,
        stays: Reals,
        jobs: Sequence[FleetJob],
        pairs: Sequence[tuple[int, int, Reals]],
        kinds: Sequence[FleetKind],
    ) -> None: ...
    def cost(self, kind: int, jobs: Sequence[int]) -> float: ...
    def halts(self, kind: int, jobs: Sequence[int]) -> list[tuple[int, float, float, int, int]]: ...

class Rebuilding:
    def __init__(self, fleet: Fleet, shortfall: float, seed: int) -> None: ...
    def start_from(
        self, routes: Sequence[tuple[int, Sequence[int]]], deadline: Deadline
    ) -> None: ...
    def run(self, steps: int, temperature: float, deadline: Deadline) -> None: ...
    @property
    def best_cost(self) -> float: ...
    def best(self) -> list[tuple[int, list[int]]]: ...
    def take_good_routes(self) -> list[tuple[int, list[int]]]: ...

class WalkColumns:
    @overload
    def __init__(self) -> None: ...
    @overload
    def __init__(
        self, fleet: Fleet, kinds: Ints, costs: Reals, walks: tuple[Ints, Ints]
    ) -> None: ...
    def __len__(self) -> int: ...
    def joined(self, others: WalkColumns) -> WalkColumns: ...
    def take(self, positions: Ints) -> WalkColumns: ...
    def kinds(self) -> Ints: ...
    def costs(self) -> Reals: ...
    def walks(self) -> tuple[Ints, Ints]: ...

class MasterRow: ...

class LegRow(MasterRow):
    def __init__(
        self,
        tail_class: ArrayLike,
        head_class: ArrayLike,
        weights: Sequence[Sequence[float]],
        kind: int,
    ) -> None: ...

class RankOneRow(MasterRow):
    @property
    def jobs(self) -> Ints: ...
    @property
    def shares(self) -> Ints: ...
    @property
    def denominator(self) -> int: ...
    @property
    def limit(self) -> int: ...
    def unforgetting(self) -> RankOneRow: ...

def master_coefficients(
    fleet: Fleet, columns: WalkColumns, rows: Sequence[MasterRow], with_jobs: bool
) -> tuple[Ints, Ints, Reals]: ...
def balance_rows(
    starts: Ints,
    rows: Ints,
    values: Reals,
    costs: Reals,
    sides: Reals,
    equality_count: int,
    duals: Reals,
    softness: float,
    passes: int,
    deadline: Deadline,
) -> tuple[Reals, Reals]: ...

class CutMemory(_Enum):
    legs: ClassVar[CutMemory]
    jobs: ClassVar[CutMemory]
    everything: ClassVar[CutMemory]

def rank_one_cuts(
    fleet: Fleet,
    columns: WalkColumns,
    values: Reals,
    known: Sequence[RankOneRow],
    most_cuts: int,
    most_per_job: int,
    memory: CutMemory,
    least_violation: float,
    seed: int,
    deadline: Deadline,
) -> list[RankOneRow]: ...

MOST_RANK_ONE_CUTS: int

class Prices:
    def __init__(self, fleet: Fleet, rows: Sequence[MasterRow], duals: Reals) -> None: ...
    def reduced_costs(self, columns: WalkColumns) -> Reals: ...

class Priced:
    columns: WalkColumns
    least: Reals
    work: float
    is_finished: bool

class Narrowed:
    routes: WalkColumns | None
    work: float
    is_finished: bool

class Pricer:
    def __init__(self, fleet: Fleet, neighbours: int, deadline: Deadline) -> None: ...
    def copy(self) -> Pricer: ...
    def price(
        self,
        prices: Prices,
        most_arcs: int,
        batch_size: int,
        level_count: int,
        most_columns: int,
        most_work: float,
        deadline: Deadline,
    ) -> Priced: ...
    def narrow(
        self,
        prices: Prices,
        gap: float,
        signatures: Prices,
        most_routes: int,
        most_work: float,
        deadline: Deadline,
    ) -> Narrowed: ...
    def all_routes(
        self, most_routes: int, most_work: float, deadline: Deadline
    ) -> WalkColumns | None: ...
    def forbid_cycles(self, columns: WalkColumns, most: int) -> bool: ...
    def keep_resources(self, columns: WalkColumns, share: float) -> bool: ...
    def keep_pairs(self, columns: WalkColumns, most: int) -> bool: ...
    def keep_all_pairs(self) -> None: ...
    def allows(self, columns: WalkColumns) -> Flags: ...
    @property
    def nests_pairs(self) -> bool: ...
    @property
    def arc_count(self) -> int: ...

class Loads:
    def __init__(
        self, capacity: float, depot: Flags, node: Reals, edge: Reals, terminal: Flags
    ) -> None: ...

def capacity_sets(
    graph: Graph, value: Reals, loads: Loads, seed: int, tolerance: float, limit: int
) -> list[Ints]: ...
def capacity_cuts(
    graph: Graph,
    value: Reals,
    loads: Loads,
    directed: bool,
    seed: int,
    tolerance: float,
    limit: int,
) -> _Found: ...
def precedence_cuts(
    graph: Graph,
    value: Reals,
    depot: int,
    firsts: Ints,
    seconds: Ints,
    tolerance: float,
    limit: int,
) -> _Found: ...
def capacity_comb_cuts(
    graph: Graph,
    value: Reals,
    loads: Loads,
    shrinkings: int,
    seed: int,
    tolerance: float,
    limit: int,
) -> _Found: ...
def comb_cuts(
    graph: Graph,
    value: Reals,
    terminal: Flags,
    shrinkings: int,
    seed: int,
    tolerance: float,
    limit: int,
) -> _Found: ...
def blossom_cuts(graph: Graph, value: Reals, tolerance: float, limit: int) -> _Found: ...
def violated_among(rows: _Csr, point: Reals, tolerance: float) -> _Found: ...
def multistar_cuts(
    graph: Graph, value: Reals, loads: Loads, tolerance: float, limit: int
) -> _Found: ...
