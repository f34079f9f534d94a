"""Rules that need a second copy of an edge: bans on a run of edges, and the other kerb."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product

from ...document import Document
from ...document.edge_rules import set_streets, streets_in, turns_in

Path = tuple[int, ...]


def forbid_paths(document: Document) -> None:
    """Turn the forbidden runs of three or more edges into forbidden turns.

    Each beginning of such a run gets a copy of its last edge. A vehicle that has driven that
    beginning is on the copy, so a ban after the copy holds for it alone.
    """
    paths = set(map(tuple, document.forbidden_paths))
    if not paths:
        return
    document.forbidden_paths = []
    edges = document.data["edges"]
    beginnings = sorted({path[:length] for path in paths for length in range(2, len(path))})
    copies = _add_copies(document, [beginning[-1] for beginning in beginnings])
    edge_of = dict(zip(beginnings, copies, strict=True))
    versions = _versions((beginning[-1] for beginning in beginnings), copies)
    leaving = defaultdict(set)
    for edge in {edge for path in paths for edge in path[1:]}:
        leaving[edges[edge][0]].add(edge)
    turns = turns_in(document.data)
    for driven in sorted({path[:1] for path in paths}.union(beginnings)):
        for after in sorted(leaving[edges[driven[-1]][1]]):
            right = _next_edge((*driven, after), paths, edge_of)
            wrong = (edge for edge in versions.get(after, [after]) if edge != right)
            turns |= {(edge_of.get(driven, driven[-1]), edge): None for edge in wrong}
    document.set_turns(turns)
    if streets := streets_in(document.data):
        either = [[one for edge in own for one in versions.get(edge, [edge])] for own in streets]
        set_streets(document.data, either)


def _next_edge(driven: Path, paths: set[Path], edge_of: dict[Path, int]) -> int | None:
    """Return the version of the last edge that is to be taken; None if it may not be."""
    endings = [driven[start:] for start in range(len(driven) - 1)]
    if not paths.isdisjoint(endings):
        return None
    return next((edge_of[ending] for ending in endings if ending in edge_of), driven[-1])


def copy_repeated_streets(document: Document) -> None:
    """A street that is listed a second time gets edges of its own, and so needs a second pass."""
    streets = streets_in(document.data)
    first_at = {tuple(street): at for at, street in reversed(list(enumerate(streets)))}
    repeated = [street for at, street in enumerate(streets) if first_at[tuple(street)] != at]
    copies = iter(_add_copies(document, [edge for street in repeated for edge in street]))
    for street in repeated:
        street[:] = [next(copies) for _ in street]
    set_streets(document.data, streets)


def _add_copies(document: Document, originals: list[int]) -> list[int]:
    """A copy has the turns of its original."""
    edges = document.data["edges"]
    shapes = document.source.shapes
    copies = [document.add_edge(list(edges[edge]), part_of=edge) for edge in originals]
    shapes |= {
        new: shapes[old] for old, new in zip(originals, copies, strict=True) if old in shapes
    }
    versions = _versions(originals, copies)
    if turns := turns_in(document.data):
        document.set_turns(
            {
                pair: cost
                for (edge, after), cost in turns.items()
                for pair in product(versions.get(edge, [edge]), versions.get(after, [after]))
            }
        )
    return copies


def _versions(originals: Iterable[int], copies: list[int]) -> dict[int, list[int]]:
    """Return each edge that has copies, with itself and those."""
    versions: dict[int, list[int]] = {}
    for original, copy in zip(originals, copies, strict=True):
        versions.setdefault(original, [original]).append(copy)
    return versions
