"""The TOML that campaigns and printed tables are written in."""

import tomllib
from typing import Any

from ..base.errors import InputError


def parse(content: str) -> dict[str, Any]:
    try:
        return tomllib.loads(content)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"not TOML: {error}") from None
