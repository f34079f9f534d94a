"""Importing the packages that come with an extra."""

import importlib
from typing import Any

from .errors import MissingPackageError


def import_extra(module: str, extra: str | None, package: str | None = None) -> Any:
    """`package` is the name to install, if that is not the module's. Some need no extra."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = package or module.split(".")[0]
        source = f"steinercut's extra [{extra}]" if extra else "steinercut"
        raise MissingPackageError(
            f"this needs {package}, which is not installed: pip install {package} "
            f"(it comes with {source})"
        ) from error
