"""A campaign's TOML file, and the runs it asks for."""

import glob
import hashlib
import json
import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from .. import solvers
from ..base.errors import InputError, shown, suggestion
from ..generators import generate
from ..io.document import errors_in
from ..io.formats.syntax import text
from ..io.options import OPTIONS
from ..io.read import read
from ..problems.instance import Instance
from . import toml_file
from .facts import facts_of
from .recipes import Recipe, instances_of

# Each key's default, which also gives its type, and the type of its items.
_KEYS: dict[str, tuple[Any, Any]] = {
    "instances": ([], str),
    "generate": ([], dict),
    "recipe": ([], dict),
    "options": ({}, object),
    "methods": (["auto"], str),
    "solvers": (["auto"], str),
    "seeds": ([0], int),
    "time_limit": (60.0, None),
    "time_limits": ({}, int | float),
    "memory_limit_mb": (4096.0, None),
    "threads": (1, None),
    "peers": ({}, str),
    "baseline": ("", None),
    "group": ("", None),
    "printed": ("", None),
}
# A limit must stay within what the timers and resource limits of the system can hold.
_MOST_LIMIT = 1e9
_SWEPT = [name for name, option in OPTIONS.items() if option.kind not in ("node", "nodes")]
# The fields that make two runs the same run.
IDENTITY = ("instance", "instance_hash", "method", "solver", "seed", "time_limit", "threads")
# What the records of an instance say about it besides its name and hash.
Notes = dict[str, Any]


@dataclass(frozen=True)
class Job:
    """One run. It carries its instance, so a worker needs no shared folder."""

    description: dict[str, Any]
    instance_json: str
    peer: str | None

    @property
    def key(self) -> tuple[Any, ...]:
        return key_of(self.description)


def key_of(record: dict[str, Any]) -> tuple[Any, ...]:
    return tuple(record[field] for field in IDENTITY)


class Campaign:
    def __init__(self, path: Path, instance_paths: Sequence[str] = ()) -> None:
        """`instance_paths` replace the instances that the file names or generates."""
        self._path = path
        with errors_in(path):
            self._settings = _settings(text.decode(text.read_bytes(path)))
            self._files = list(instance_paths) or list(self._matching_files())
        if instance_paths:
            self._settings["generate"] = []
        self.baseline: str = self._settings["baseline"]
        printed = self._settings["printed"]
        self.printed: Path | None = path.parent / printed if printed else None

    def use_methods(self, methods: Sequence[str]) -> None:
        self._settings["methods"] = list(methods)
        if self.baseline.partition(" on ")[0] not in methods:
            self.baseline = ""

    def use_time_limit(self, seconds: float) -> None:
        """Give every method this limit, also those that the file makes an exception for."""
        if cause := _fault("time_limit", seconds):
            raise InputError(cause)
        self._settings |= {"time_limit": seconds, "time_limits": {}}

    def jobs(self, only: str = "") -> list[Job]:
        """`only` is a regular expression that the names of the instances must contain."""
        try:
            wanted = re.compile(only)
        except re.error as error:
            raise InputError(f"--only is no regular expression: {error}") from None
        with errors_in(self._path):
            jobs = {
                job.key: job
                for instance, notes in self._wanted_instances(wanted)
                for job in self._jobs(instance, notes)
            }
            if not jobs and only:
                raise InputError(f"no instance of the campaign has a name that matches {only!r}")
            if not jobs:
                raise InputError("the campaign has no runs; give it instances or a [[generate]]")
        return list(jobs.values())

    def _matching_files(self) -> Iterator[str]:
        for pattern in self._settings["instances"]:
            matches = sorted(glob.glob(pattern, root_dir=self._path.parent, recursive=True))
            if not matches:
                raise InputError(f"no file matches {pattern!r}")
            yield from (str(self._path.parent / match) for match in matches)

    def _wanted_instances(self, wanted: re.Pattern[str]) -> Iterator[tuple[Instance, Notes]]:
        for instance in self._instances():
            if wanted.search(instance.name or ""):
                yield instance, {}
        recipes = [
            Recipe.of(options)
            for table in self._settings["recipe"]
            for options in _combinations(table, table)
        ]
        recipes = [recipe for recipe in recipes if wanted.search(recipe.name)]
        for recipe, instance in zip(recipes, instances_of(recipes, self._files), strict=True):
            yield instance, {"recipe": recipe.settings, "facts": facts_of(instance.to_dict())}

    def _instances(self) -> Iterator[Instance]:
        # Beside recipes, the files are their raw material and are not run themselves.
        files = [] if self._settings["recipe"] else self._files
        for file, options in product(files, _combinations(self._settings["options"], _SWEPT)):
            instance = read(file, **options)
            swept = [f"{k}{v}" for k, v in options.items() if v != self._settings["options"][k]]
            instance.name = "-".join([instance.name or "", *swept])
            yield instance
        for table in self._settings["generate"]:
            if "nodes" not in table:
                raise InputError("each [[generate]] needs nodes")
            for options in _combinations(table, table):
                yield generate(**options)

    def _jobs(self, instance: Instance, notes: Notes) -> Iterator[Job]:
        settings = self._settings
        data = instance.to_dict()
        name = data.pop("name", "")
        content = json.dumps(data, sort_keys=True)
        common = {
            "instance": name,
            "instance_hash": hashlib.sha256(content.encode()).hexdigest(),
            "problem": instance.problem,
            "group": " ".join(filter(None, _groups(settings["group"], name))) or name,
            "threads": settings["threads"],
            "memory_limit_mb": settings["memory_limit_mb"],
            **notes,
        }
        for seed, method in product(settings["seeds"], settings["methods"]):
            peer = settings["peers"].get(method)
            if not peer and method not in instance.methods:
                hint = suggestion(method, [*instance.methods, *settings["peers"]])
                raise InputError(f"{name} has no method {method!r}; {hint}")
            limit = float(settings["time_limits"].get(method, settings["time_limit"]))
            for solver in ["auto"] if peer else settings["solvers"]:
                run = {"method": method, "solver": solver, "seed": seed, "time_limit": limit}
                yield Job(common | run, content, peer and str(self._path.resolve().parent / peer))


def _combinations(table: dict[str, Any], swept: Container[str]) -> Iterator[dict[str, Any]]:
    """A list under a swept key stands for each of its values in turn."""
    lists = [v if key in swept and isinstance(v, list) else [v] for key, v in table.items()]
    return (dict(zip(table, values, strict=True)) for values in product(*lists))


def _groups(pattern: str, name: str) -> tuple[str, ...]:
    match = re.search(pattern, name) if pattern else None
    return (match.groups() or (match[0],)) if match else ()


def _settings(content: str) -> dict[str, Any]:
    given = toml_file.parse(content)
    for key, value in given.items():
        if cause := _fault(key, value):
            found = re.search(rf"^[ \t\[]*{re.escape(key)}\b", content, re.MULTILINE)
            raise InputError(cause, line=content.count("\n", 0, found.end()) + 1 if found else None)
    return {key: default for key, (default, _) in _KEYS.items()} | given


def _fault(key: str, value: Any) -> str | None:
    if key not in _KEYS:
        return f"unknown key {key!r}; {suggestion(key, _KEYS)}"
    default, item_type = _KEYS[key]
    items = list(value.values()) if isinstance(value, dict) else value
    kind: Any = int | float if isinstance(default, float) else type(default)
    if not isinstance(value, kind) or (
        item_type and not all(isinstance(item, item_type) for item in items)
    ):
        return f"{key} cannot be {shown(value)}"
    if key in ("time_limit", "time_limits", "memory_limit_mb", "threads") and not all(
        0 < item < _MOST_LIMIT for item in (items if item_type else [value])
    ):
        return f"{key} must be positive and finite"
    if key == "solvers" and (unknown := set(value) - {"auto", *solvers.NAMES}):
        return f"unknown solver {min(unknown)!r}; {suggestion(min(unknown), solvers.NAMES)}"
    try:
        re.compile(value if key == "group" else "")
    except re.error as error:
        return f"the group is no regular expression: {error}"
    return None
