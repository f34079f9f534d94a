"""A fleet's plan as a solution file of CVRPLIB's, which numbers the jobs from 1."""

from ...problems.instance import Instance
from ...result import Result
from ...result.summary import number_text


def text_of(instance: Instance, result: Result) -> str:
    orders = (
        [str(visit["job"] + 1) for visit in route.visits or () if "job" in visit]
        for route in result.routes
    )
    lines = [f"Route #{number}: {' '.join(order)}" for number, order in enumerate(orders, 1)]
    cost = [] if result.objective is None else [f"Cost {number_text(result.objective)}"]
    return "".join(f"{line}\n" for line in (*lines, *cost))
