"""XML as a light tree that knows its lines. Entities and deep nesting are refused."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from ....base.errors import InputError
from .limits import MOST_NESTING


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def all(self, *path: str) -> Iterator["Element"]:
        for child in self.children:
            if child.tag == path[0]:
                yield from child.all(*path[1:]) if path[1:] else [child]

    def text_of(self, *path: str) -> str:
        found = next(self.all(*path), None)
        if found is None:
            raise InputError(f"<{self.tag}> has no <{path[-1]}>", line=self.line)
        return found.text.strip()

    def __getitem__(self, name: str) -> str:
        if name not in self.attributes:
            raise InputError(f"<{self.tag}> has no attribute {name!r}", line=self.line)
        return self.attributes[name]


def parse(content: str) -> Element:
    parser = _parser()
    open_elements = [Element("", {}, 0)]
    pieces: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > MOST_NESTING:
            raise InputError(
                f"the XML is nested more than {MOST_NESTING} deep", line=parser.CurrentLineNumber
            )
        element = Element(name.rpartition(":")[2], attributes, parser.CurrentLineNumber)
        open_elements[-1].children.append(element)
        open_elements.append(element)
        pieces.clear()

    def end(name: str) -> None:
        open_elements.pop().text = "".join(pieces)
        pieces.clear()

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = pieces.append
    _run(parser, content)
    return open_elements[0].children[0]


def inspect(content: bytes, on_tag: Callable[[str, dict[str, str]], None] | None = None) -> None:
    """Refuse what another library must not be given."""
    parser = _parser()
    parser.StartElementHandler = on_tag
    _run(parser, content)


def _parser() -> Any:
    parser = expat.ParserCreate()

    def refuse(*_: Any) -> None:
        raise InputError("XML entities are not allowed", line=parser.CurrentLineNumber)

    parser.EntityDeclHandler = refuse
    parser.buffer_text = True
    return parser


def _run(parser: Any, content: bytes | str) -> None:
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        cut_off = cause in ("no element found", "unclosed token")
        raise InputError(
            "the file is cut off" if cut_off else f"not XML: {cause}", line=error.lineno
        ) from None
    except InputError:
        raise
    except (LookupError, ValueError) as error:
        raise InputError(f"not XML: {error}") from None
