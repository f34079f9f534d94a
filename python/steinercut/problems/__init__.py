"""One folder per problem: its instance, models, routes and checks. Private to the package."""

from collections.abc import Mapping
from typing import Any

from ..base.errors import InputError, shown, suggestion
from .depots import Location, MultiDepot
from .fields import Fields
from .fleet import Fleet
from .instance import FORMAT, Instance
from .ordered import OrderedTours
from .prizes import Orienteering, ProfitableTour
from .ring_star import RingStar
from .stsp import SteinerTsp
from .tsp import Tsp
from .windows import TimeWindows

PROBLEMS: dict[str, Any] = {
    kind.problem: kind
    for kind in (
        SteinerTsp,
        Tsp,
        MultiDepot,
        Location,
        RingStar,
        Orienteering,
        ProfitableTour,
        TimeWindows,
        OrderedTours,
        Fleet,
    )
}
COMMON_KEYS = ("format", "problem", "name", "coordinates")


def from_dict(data: Mapping[str, Any]) -> Instance:
    """Make an instance from its JSON form.

    Args:
        data: The keys of one problem, as `Instance.to_dict` returns them.

    Returns:
        The instance.

    Raises:
        InputError: A key is missing or unknown, or a value is wrong; the message says which.
    """
    if not isinstance(data, Mapping):
        raise InputError(f"an instance is an object with keys, not {shown(data)}")
    if data.get("format", FORMAT) != FORMAT:
        cause = f"this version reads format {FORMAT}, not {shown(data['format'])}"
        raise InputError(cause, ("format",))
    kind = problem_class(data.get("problem"))
    instance: Instance = kind(Fields(data, (*COMMON_KEYS, *kind._keys)))
    return instance


def problem_class(name: object) -> Any:
    if not isinstance(name, str) or name not in PROBLEMS:
        cause = "the key 'problem' is missing" if name is None else f"unknown problem {shown(name)}"
        raise InputError(f"{cause}; {suggestion(name, PROBLEMS)}", ("problem",))
    return PROBLEMS[name]
