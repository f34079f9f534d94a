"""Turn restrictions, as the runs of arcs that a vehicle may not take one after the other.

The tags are those of the OSM wiki's pages Relation:restriction and Key:except.
"""

from collections import defaultdict
from dataclasses import dataclass

from ....base.errors import named
from ...streets.access import Tags
from ...streets.profiles import Profile
from .arcs import Arcs
from .extract import Extract, Relation
from .manoeuvres import Manoeuvres, Path, UnusableError

_RELATIONS_NAMED = 3


@dataclass(frozen=True)
class Restrictions:
    forbidden: list[Path]
    # What is forbidden under a condition, which is not applied.
    conditional: list[Path]
    # How many restrictions concern the vehicle, and the ids of those not used, by cause.
    count: int
    unusable: dict[str, list[int]]

    def doubts(self) -> list[str]:
        causes = (
            f"{len(ids)} with {cause} ({named('relation', ids, _RELATIONS_NAMED)})"
            for cause, ids in self.unusable.items()
        )
        lost = sum(map(len, self.unusable.values()))
        doubt = f"{lost} of {self.count} turn restrictions could not be used: {'; '.join(causes)}"
        return [doubt] if lost else []


def restrictions_of(extract: Extract, arcs: Arcs, profile: Profile) -> Restrictions:
    # As with access, what is forbidden to cars is forbidden to lorries.
    modes = dict.fromkeys([profile.modes[0], "motorcar", *profile.modes[1:]])
    keys = [*(f"restriction:{mode}" for mode in modes), "restriction"]
    relations = [one for one in extract.restrictions if _concerns(one.tags, keys, profile)]
    manoeuvres = Manoeuvres(extract, arcs, profile, relations)
    always = _Rules(manoeuvres)
    at_times = _Rules(manoeuvres)
    unusable = defaultdict(list)
    for relation in relations:
        kind = _first(relation.tags, keys)
        is_conditional = kind is None and any(key.endswith(":conditional") for key in relation.tags)
        cause = "a condition" if is_conditional else None
        try:
            if is_conditional:
                rule = _first(relation.tags, [f"{key}:conditional" for key in keys]) or ""
                at_times.add(relation, rule.partition("@")[0].strip())
            else:
                always.add(relation, kind or "")
        except UnusableError as error:
            cause = cause or str(error)
        if cause:
            unusable[cause].append(relation.id)
    return Restrictions(always.forbidden(), at_times.forbidden(), len(relations), dict(unusable))


def _concerns(tags: Tags, keys: list[str], profile: Profile) -> bool:
    excepted = {word.strip() for word in tags.get("except", "").replace(",", ";").split(";")}
    if tags["type"] not in keys or not excepted.isdisjoint(profile.modes):
        return False
    if (kind := _first(tags, keys)) is not None:
        return kind != "none"
    for_others = any(key.startswith("restriction:") for key in tags)
    return not for_others or any(f"{key}:conditional" in tags for key in keys)


def _first(tags: Tags, keys: list[str]) -> str | None:
    return next((tags[key] for key in keys if key in tags), None)


class _Rules:
    def __init__(self, manoeuvres: Manoeuvres) -> None:
        self._manoeuvres = manoeuvres
        self._banned: set[Path] = set()
        # The arcs that may follow each beginning of an order. Two orders leave the choice.
        self._ordered: dict[Path, set[int]] = defaultdict(set)

    def add(self, relation: Relation, kind: str) -> None:
        # No turn on red is a matter of waiting.
        if not kind.startswith(("no_", "only_")) or kind.endswith("_on_red"):
            raise UnusableError("an unknown kind")
        found = self._manoeuvres.of(relation, is_u_turn=kind.endswith("u_turn"))
        if kind.startswith("no_"):
            self._banned.update(found.paths)
        elif found.arriving and found.is_closed_to_cars:
            raise UnusableError("an order to take a street that is closed")
        else:
            # If only this vehicle cannot obey, as under a low bridge, it cannot go on at all.
            for arc in found.arriving:
                self._ordered.setdefault((arc,), set())
            for path in found.paths:
                for length in range(1, len(path)):
                    self._ordered[path[:length]].add(path[length])

    def forbidden(self) -> list[Path]:
        deviations = (
            (*beginning, after)
            for beginning, allowed in self._ordered.items()
            for after in self._manoeuvres.following(beginning[-1])
            if after not in allowed
        )
        return sorted(self._banned.union(deviations))
