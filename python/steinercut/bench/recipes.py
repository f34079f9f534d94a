"""A campaign's [[recipe]] tables: instances made as a paper made them, from the user's files."""

import inspect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ..base.errors import InputError, shown, suggestion
from ..generators.recipes import RECIPES
from ..io.read import read
from ..problems import from_dict
from ..problems.instance import Instance

_COMMON = ("problem", "file", "seed")


@dataclass(frozen=True)
class Recipe:
    """One combination of a table's values."""

    problem: str
    # The name of the file that it starts from, without folder or ending.
    file: str | None
    seed: int
    options: dict[str, Any]

    @staticmethod
    def of(table: dict[str, Any]) -> "Recipe":
        problem = table.get("problem", "stsp")
        if not isinstance(problem, str) or problem not in RECIPES:
            raise InputError(f"no recipe for {shown(problem)}; {suggestion(problem, RECIPES)}")
        seed = table.get("seed", 0)
        if not isinstance(seed, int):
            raise InputError(f"a recipe's seed cannot be {shown(seed)}")
        options = {key: value for key, value in table.items() if key not in _COMMON}
        _check_options(problem, options)
        return Recipe(problem, _file_name(table.get("file"), options), seed, options)

    @property
    def name(self) -> str:
        words = [f"{key}{value}" for key, value in self.options.items()]
        return "-".join(filter(None, [self.problem, self.file, *words, f"seed{self.seed}"]))

    @property
    def settings(self) -> dict[str, Any]:
        """What the rows of a printed table pick their runs by."""
        return {"problem": self.problem, "file": self.file, **self.options}


def instances_of(recipes: Sequence[Recipe], paths: Sequence[str]) -> Iterator[Instance]:
    """Only the files that the recipes name are read, so `paths` may list a whole folder."""
    path_of = {Path(path).name.split(".")[0]: path for path in reversed(paths)}
    needed = dict.fromkeys(recipe.file for recipe in recipes if recipe.file)
    if missing := [name for name in needed if name not in path_of]:
        raise InputError(f"give the files of {', '.join(missing)} with --instances")

    @cache
    def source(name: str) -> dict[str, Any]:
        return read(path_of[name]).to_dict()

    for recipe in recipes:
        given = source(recipe.file) if recipe.file else None
        try:
            data = RECIPES[recipe.problem](given, recipe.seed, **recipe.options)
            instance = from_dict({"problem": recipe.problem, "name": recipe.name, **data})
        except InputError as error:
            raise InputError(f"{recipe.name}: {error}") from None
        yield instance


def _check_options(problem: str, options: dict[str, Any]) -> None:
    parameters = list(inspect.signature(RECIPES[problem]).parameters.values())[2:]
    known = [parameter.name for parameter in parameters]
    for name in options:
        if name not in known:
            hint = suggestion(name, [*known, *_COMMON])
            raise InputError(f"the recipe for {problem} has no option {name!r}; {hint}")
    for parameter in parameters:
        if parameter.default is parameter.empty and parameter.name not in options:
            raise InputError(f"the recipe for {problem} needs {parameter.name}")


def _file_name(template: object, options: dict[str, Any]) -> str | None:
    """Put each option's value in the place of its name in braces."""
    if template is None:
        return None
    if not isinstance(template, str) or not template:
        raise InputError(f"a recipe's file cannot be {shown(template)}")
    name = template
    for key, value in options.items():
        name = name.replace(f"{{{key}}}", str(value))
    return name
