"""Free ends, as a source and a sink that cost nothing to leave or to reach."""

from dataclasses import replace

from .task import Task


def with_fixed_ends(task: Task) -> Task:
    if task.start is None:
        source = task.size
        task = task.with_nodes(-1).with_arcs(source, task.possible_starts())
        task = replace(task, start=source)
    if task.end is None:
        sink = task.size
        task = task.with_nodes(-1).with_arcs(task.possible_ends(), sink)
        task = replace(task, end=sink)
    return task
