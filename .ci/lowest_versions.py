"""Print each lower bound of pyproject.toml as an exact requirement, for `pip install -r`."""

import argparse
import tomllib
from pathlib import Path
from typing import Any


def to_build(settings: dict[str, Any]) -> list[str]:
    cmake = "cmake" + settings["tool"]["scikit-build"]["cmake"]["version"]
    return [*settings["build-system"]["requires"], cmake]


def to_run(settings: dict[str, Any]) -> list[str]:
    project = settings["project"]
    extras = project["optional-dependencies"].values()
    return [*project["dependencies"], *(requirement for extra in extras for requirement in extra)]


def main() -> None:
    stages = {"build": to_build, "run": to_run}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stage", choices=stages)
    settings = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())
    for requirement in stages[parser.parse_args().stage](settings):
        package, separator, marker = requirement.partition(";")
        if ">=" in package:
            print(package.replace(">=", "==") + separator + marker)


if __name__ == "__main__":
    main()
