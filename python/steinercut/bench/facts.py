"""What the papers' tables say about an instance itself."""

from statistics import fmean
from typing import Any

import numpy as np

from .. import _core

NODES = "network nodes"
EDGES = "edges"
USEFUL_EDGES = "shortest-path edges"
COMPONENTS = "customer components"
TERMINALS = "terminals"
NAMES = (NODES, EDGES, USEFUL_EDGES, COMPONENTS, TERMINALS)


def facts_of(data: dict[str, Any]) -> dict[str, float]:
    """`data` is the JSON form of an instance."""
    if data["problem"] not in ("stsp", "ordered-tours"):
        return {}
    labels = dict.fromkeys(node for edge in data["edges"] for node in edge[:2])
    facts: dict[str, float] = {NODES: len(labels), EDGES: len(data["edges"])}
    if data["problem"] == "ordered-tours":
        return facts | {TERMINALS: fmean(map(len, data["tours"]))}
    number = {label: at for at, label in enumerate(labels)}
    tails = np.array([number[edge[0]] for edge in data["edges"]])
    heads = np.array([number[edge[1]] for edge in data["edges"]])
    cost = np.array([edge[2] for edge in data["edges"]], dtype=float)
    stops = {data["depot"], *data["required"]}
    terminal = np.array([label in stops for label in labels])
    graph = _core.Graph(len(labels), tails, heads)
    network = _core.Network(graph, cost, terminal)
    useful = _core.keep_shortest_path_edges(network, _core.Deadline(np.inf))
    component = _core.components(graph, terminal[tails] & terminal[heads], 0.5)
    facts[USEFUL_EDGES] = useful.graph.edge_count
    facts[COMPONENTS] = len(set(component[terminal].tolist()))
    return facts
