"""The arguments of a shape, read from its fields.

Flags, case-file keys, stored JSON and descriptions are all made from these. An argument is a
number, a pair of numbers, text, a piece (a Solid, a Zone or a Block) or a list of pieces.
The command line imports this package for ``--help``, so it must not import NumPy.
"""

from collections.abc import Sequence
from dataclasses import MISSING, dataclass, fields, is_dataclass, replace
from functools import cache
from types import UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

Thing = TypeVar("Thing")
_types_of = cache(get_type_hints)  # the annotations are text, so that help() shows short names


@dataclass(frozen=True)
class Argument:
    """A field of a shape or of a piece, with what :func:`about` says of it."""

    name: str
    kinds: tuple[Any, ...]
    """The types that it may have."""
    default: Any
    keyword_only: bool
    key: str
    unit: str = ""
    phrase: str = ""
    help: str = ""
    flag: str = ""
    metavar: str = ""
    always_stored: bool = True

    @property
    def required(self) -> bool:
        """Whether it has no default."""
        return self.default is MISSING

    @property
    def piece(self) -> Any:
        """The class of the piece or pieces that it holds, or None."""
        held = (each for kind in self.kinds for each in (kind, *get_args(kind)))
        return next(filter(is_dataclass, held), None)

    @property
    def is_list(self) -> bool:
        """Whether it may hold several pieces."""
        return any(get_origin(kind) is Sequence for kind in self.kinds)

    @property
    def is_pair(self) -> bool:
        """Whether it is two numbers."""
        return any(get_origin(kind) is tuple for kind in self.kinds)


def about(
    unit: str = "",
    *,
    phrase: str = "",
    help: str = "",
    flag: str = "",
    metavar: str = "",
    key: str = "",
    always_stored: bool = True,
) -> dict[str, Any]:
    """The ``metadata`` of a field.

    Parameters
    ----------
    unit : str
        Its SI unit, or "%" for a ratio that is described in percent.
    phrase : str
        How it is described, with ``{}`` for the value. By default, its name and then the value.
    help : str
        What ``--help`` says. Only an argument that has one gets a flag. Shapes may share a flag;
        one that belongs to a single shape chooses that shape.
    flag, key : str
        Its flag and its key in a case file, if they are not its name.
    metavar : str
        How ``--help`` shows the value, if not by its unit.
    always_stored : bool
        False leaves it out of a saved result while it has its default, so that releases from
        before the argument still read that result.
    """
    said = {"unit": unit, "phrase": phrase, "help": help, "flag": flag, "metavar": metavar}
    stored = {} if always_stored else {"always_stored": False}
    return {name: text for name, text in (said | {"key": key}).items() if text} | stored


def arguments(thing: Any) -> list[Argument]:
    """The arguments of a shape or a piece, given as a class or an instance."""
    found, types = [], _types_of(thing if isinstance(thing, type) else type(thing))
    for field in fields(thing):
        kind = types[field.name]
        kinds = get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)
        said = {"key": field.name, **field.metadata}
        if "help" in said:
            said.setdefault("flag", "--" + field.name.replace("_", "-"))
        found.append(Argument(field.name, kinds, field.default, field.kw_only is True, **said))
    return found


def undamped(thing: Thing) -> Thing:
    """A foundation with every ``damping`` in it, and in its pieces, back at its default."""
    value: Any = thing
    if isinstance(value, tuple):
        value = tuple(map(undamped, value))
    elif is_dataclass(type(value)):
        changes = {
            each.name: each.default if each.name == "damping" else undamped(vars(value)[each.name])
            for each in arguments(value)
        }
        value = replace(value, **changes)
    result: Thing = value
    return result
