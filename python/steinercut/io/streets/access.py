"""The values of OpenStreetMap's access tags."""

from collections.abc import Iterable, Mapping

from ..document.access import Access

Tags = Mapping[str, str]


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Any other value, such as no, agricultural or use_sidepath, closes a way.
_MEANINGS = {
    **dict.fromkeys(words("yes designated official permissive public dismount"), Access.OPEN),
    **dict.fromkeys(words("destination delivery customers discouraged"), Access.LOCAL),
    **dict.fromkeys(words("private permit residents"), Access.PRIVATE),
}


def first_access(tags: Tags, keys: Iterable[str]) -> Access | None:
    """Return what the first of these keys says that has a value. Of a list, the most open holds."""
    for key in keys:
        if (value := tags.get(key, "unknown")) != "unknown":
            return max(_MEANINGS.get(word.strip(), Access.CLOSED) for word in value.split(";"))
    return None
