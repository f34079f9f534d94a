"""JSON laid out for people to read and edit."""

import json
from typing import Any


def dumps(data: dict[str, Any]) -> str:
    """Write one key a line, and one record a line, so that messages can point at them."""

    def value_text(value: Any) -> str:
        if value and isinstance(value, list) and isinstance(value[0], list | dict):
            return "[\n" + ",\n".join(f"    {_compact(item)}" for item in value) + "\n  ]"
        return _compact(value)

    return (
        "{\n" + ",\n".join(f"  {_compact(k)}: {value_text(v)}" for k, v in data.items()) + "\n}\n"
    )


def _compact(value: Any) -> str:
    return json.dumps(value, allow_nan=False)
