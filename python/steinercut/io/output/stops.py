"""The stops of a result, in the order in which every format lists them."""

from collections.abc import Iterator
from typing import Any

from ..._result import Result, json_label
from ...problems.instance import Instance


def stops_of(instance: Instance, result: Result) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield each route's start, services and end, and then the assigned customers."""

    def stop(label: Any, role: str, **more: Any) -> tuple[int, dict[str, Any]]:
        return instance._nodes.claimed([label])[0], {
            "node": json_label(label),
            "role": role,
            **more,
        }

    for number, route in enumerate(result.routes, 1):
        yield stop(route.nodes[0], "start", route=number, order=0)
        for order, label in enumerate(route.served, 1):
            times = route.times[order - 1] if route.times else {}
            yield stop(label, "customer", route=number, order=order, **times)
        if len(route.nodes) > 1:
            yield stop(route.nodes[-1], "end", route=number, order=len(route.served) + 1)
    for customer, host in result.assignments or ():
        yield stop(customer, "assigned", host=json_label(host))
