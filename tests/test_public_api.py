"""Every public callable says what it takes and returns, and its keywords have types."""

import inspect
import re
import typing

import pytest
import steinercut
from steinercut import separators
from steinercut.io.options import OPTIONS, RECORD_OPTIONS, ReadOptions


def public_callables():
    for module in (steinercut, separators):
        for name in module.__all__:
            member = getattr(module, name)
            yield pytest.param(member, id=name)
            for attribute in vars(member) if inspect.isclass(member) else ():
                method = getattr(member, attribute)
                if not attribute.startswith("_") and inspect.isroutine(method):
                    yield pytest.param(method, id=f"{name}.{attribute}")


def parameters_of(member):
    """Users call neither an abstract class nor the constructor that an error inherits."""
    if inspect.isclass(member) and (inspect.isabstract(member) or "__init__" not in vars(member)):
        return set()
    names = set(inspect.signature(member).parameters) - {"self"}
    if member is steinercut.read:
        names = names - {"options"} | set(ReadOptions.__annotations__)
    return {name for name in names if not name.startswith("_")}


def section(member, title):
    """Return the indented lines under a heading of a Google-style docstring."""
    found = re.search(rf"^{title}:\n((?:    .*\n?)+)", inspect.getdoc(member), re.MULTILINE)
    return found[1] if found else ""


def names_in(member, title):
    return set(re.findall(r"^    \*{0,2}(\w+): \S", section(member, title), re.MULTILINE))


@pytest.mark.parametrize("member", list(public_callables()))
def test_each_parameter_and_the_result_are_documented(member):
    assert member.__doc__
    parameters = parameters_of(member)
    assert names_in(member, "Args") <= parameters
    assert parameters <= names_in(member, "Args") | names_in(member, "Attributes")
    if inspect.isroutine(member) and inspect.signature(member).return_annotation is not None:
        assert section(member, "Returns")


@pytest.mark.parametrize("function", [steinercut.read, steinercut.from_graph])
def test_every_option_of_the_command_is_a_typed_keyword(function):
    (keywords,) = typing.get_args(typing.get_type_hints(function)["options"])
    assert set(typing.get_type_hints(keywords)) == {*OPTIONS, *RECORD_OPTIONS}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: steinercut.read("any", depto=1), "unknown option 'depto'; did you mean 'depot'"),
        (lambda: steinercut.from_graph(None, wieght=""), "'wieght'; did you mean 'weight'"),
        (lambda: steinercut.generate(nodes=9, shar=1), "no option 'shar'; did you mean 'share'"),
        (lambda: steinercut.generate(nodes=9, width=1), "stsp has no option 'width'"),
    ],
)
def test_an_unknown_keyword_is_an_input_error_that_helps(call, message):
    with pytest.raises(steinercut.InputError, match=message):
        call()
