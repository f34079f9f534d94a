"""The plans of other tools, as each route's vehicle and its order of jobs."""

import re
from collections.abc import Mapping
from typing import Any

from ...base.errors import InputError, shown
from ...base.extras import import_extra
from ...problems.source import Request

# The kind of vehicle, if the file tells it, and the positions of its jobs.
Order = tuple[int | None, list[int]]
_ROUTE = re.compile(r"^\s*Route\s*#?\d+\s*:", re.MULTILINE)


def is_solution_file(content: str) -> bool:
    return not content.lstrip().startswith("{") and bool(_ROUTE.search(content))


def from_solution_file(content: str) -> list[Order]:
    try:
        routes = import_extra("vrplib.parse", None).parse_solution(content)["routes"]
    except ValueError as error:
        raise InputError(f"not a solution file of CVRPLIB's: {error}") from None
    return [(None, [job - 1 for job in route]) for route in routes if route]


def is_vroom_reply(data: Mapping[str, Any]) -> bool:
    return "code" in data and "status" not in data


def from_vroom_reply(data: Mapping[str, Any], request: Request | None) -> list[Order]:
    """Without a request, the ids are positions."""
    jobs = request and {(job["type"], job["id"]): at for at, job in enumerate(request.jobs)}
    kinds = request and {vehicle["id"]: at for at, vehicle in enumerate(request.vehicles)}
    try:
        return [
            (
                kinds[route["vehicle"]] if kinds else route["vehicle"],
                [
                    jobs[step["type"], step["id"]] if jobs else step["id"]
                    for step in route["steps"]
                    if step["type"] in ("job", "pickup", "delivery")
                ],
            )
            for route in data["routes"]
        ]
    except (KeyError, TypeError) as error:
        raise InputError(
            f"this reply of VROOM's does not fit the request, at {shown(str(error))}"
        ) from None
