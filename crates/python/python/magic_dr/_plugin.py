"""The decorators that bring users' methods and problems into the experiment."""

import inspect
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from numbers import Number
from typing import Any, TypeVar

import numpy as np

from ._native import BadInput

Function = TypeVar("Function", bound=Callable[..., Any])
LONGEST_LABEL = 60


@dataclass(frozen=True)
class Definition:
    #: Either "methods" or "problems".
    kind: str
    name: str
    function: Callable[..., Any]
    #: Whether a method takes a third argument, or a problem takes files.
    has_extra_argument: bool
    #: Whether it is a problem that each start draws anew.
    is_random: bool = False
    #: The parameters of a problem that do not enter its seeds.
    same_draws: tuple[str, ...] = ()
    #: What tables and figures call it.
    label: str | None = None

    @property
    def parameters(self) -> list[inspect.Parameter]:
        """The arguments of its function, past those that the program gives."""
        given = 2 if self.kind == "methods" or self.is_random else 1
        try:
            signature = inspect.signature(self.function)
        except ValueError:
            return []
        bound = signature.bind_partial(*[None] * given).arguments
        return [parameter for name, parameter in signature.parameters.items() if name not in bound]

    @property
    def keywords(self) -> list[str]:
        variable = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
        return [parameter.name for parameter in self.parameters if parameter.kind not in variable]

    @property
    def required(self) -> list[str]:
        without_default = {arg.name for arg in self.parameters if arg.default is arg.empty}
        return [name for name in self.keywords if name in without_default]

    @property
    def takes_any_keyword(self) -> bool:
        return any(parameter.kind == parameter.VAR_KEYWORD for parameter in self.parameters)

    @property
    def defaults(self) -> dict[str, str]:
        """The type of each default for which a word would be a mistake."""
        types: dict[str, Any] = {"number": Number, "bool": bool | np.bool_, "None": type(None)}
        # A bool is also a number, and the later entry stands.
        return {
            parameter.name: name
            for name, kind in types.items()
            for parameter in self.parameters
            if isinstance(parameter.default, kind)
        }

    def typed(self, keywords: dict[str, Any]) -> dict[str, Any]:
        """A name spells 1.0 as 1. It becomes a float again where the default is one."""
        floats = {arg.name for arg in self.parameters if isinstance(arg.default, float)}
        return {
            key: float(value) if key in floats and type(value) is int else value
            for key, value in keywords.items()
        }


#: All that this process has defined, the latest last.
DEFINED: list[Definition] = []


def takes(function: Callable[..., Any], count: int) -> bool:
    """Whether the function accepts this many positional arguments."""
    try:
        inspect.signature(function).bind_partial(*[None] * count)
    except (TypeError, ValueError):
        return False
    return True


def definition(
    kind: str, name: str, function: Callable[..., Any], files: bool = False, random: bool = False
) -> Definition:
    if kind == "methods":
        if not takes(function, 2):
            raise BadInput(f"the method {name} must take (sets, start), and may take parameters")
        return Definition(kind, name.lower(), function, takes(function, 3))
    if not takes(function, 2 if random else 1):
        arguments = ("path" if files else "order") + (", rng" if random else "")
        raise BadInput(f"the problem {name} must take ({arguments}), and may take parameters")
    return Definition(kind, name.lower(), function, bool(files), bool(random))


def name_of(function: Any) -> str:
    """The name of a function, of the one in a `functools.partial`, or of a callable's class."""
    if isinstance(function, partial):
        return name_of(function.func)
    return getattr(function, "__name__", type(function).__name__)


def definition_of(kind: str, function: Callable[..., Any], stem: str = "") -> Definition | None:
    """What a decorator made of a function, or else the function under its own name.

    If a `stem` is given, it is None unless the function has that name.
    """
    for known in reversed(DEFINED):
        if known.kind == kind and known.function is function and stem in ("", known.name):
            return known
    name = name_of(function)
    return definition(kind, name, function) if stem in ("", name.lower()) else None


def stems(names: str) -> set[str]:
    """The names in a list with commas, without their parameters."""
    without_brackets = re.sub(r"\[(?:[^\[\]]|\[[^\[\]]*\])*\]", "", names.lower())
    return {re.sub(r"-[-.\d].*", "", name.strip()) for name in without_brackets.split(",")}


def check_label(name: str, label: object) -> None:
    is_text = isinstance(label, str) and label.isprintable() and label.strip()
    if label is not None and not (is_text and len(str(label)) <= LONGEST_LABEL):
        raise BadInput(
            f"the label of {name} must be one line of 1 to {LONGEST_LABEL} characters, "
            f"not {label!r}"
        )


def with_same_draws(defined: Definition, keys: Iterable[str] | str) -> Definition:
    keys = [keys] if isinstance(keys, str) or not isinstance(keys, Iterable) else list(keys)
    for key in keys:
        if not isinstance(key, str) or not (defined.takes_any_keyword or key in defined.keywords):
            raise BadInput(f"same_draws names {key!r}, which is no parameter of {defined.name}")
    return replace(defined, same_draws=tuple(keys))


def decorator(
    kind: str, name: str, label: str | None, same_draws: Iterable[str] | str = (), **options: bool
) -> Callable[[Function], Function]:
    if not isinstance(name, str):
        raise BadInput(f'the decorator needs a name, as in @magic_dr.{kind[:-1]}("mine")')
    check_label(name, label)

    def define(function: Function) -> Function:
        defined = replace(definition(kind, name, function, **options), label=label)
        DEFINED.append(with_same_draws(defined, same_draws))
        return function

    return define


def method(name: str, *, label: str | None = None) -> Callable[[Function], Function]:
    """Makes a generator `f(sets, start)` a method of the experiment.

    The sets are functions that project a point. It yields the point to test: first that of
    iteration 0, and then one for each iteration. A name such as "mine[first=1,second=0.5]" sets
    its further arguments, and the third argument gets the number of a name such as "mine-0.5".
    Tables and figures call it by its `label`, if it has one.
    """
    return decorator("methods", name, label)


def problem(
    name: str,
    *,
    files: bool = False,
    random: bool = False,
    same_draws: Iterable[str] | str = (),
    label: str | None = None,
) -> Callable[[Function], Function]:
    """Makes a function that returns a `Problem` a problem of the experiment.

    It takes an order, or with `files` the `pathlib.Path` of an instance. With `random` it also
    takes a `numpy.random.Generator`, and each start draws a problem of its own. A name such as
    "subspaces[count=3]" sets its further arguments. Their values enter the seeds, unless
    `same_draws` names them. Tables and figures call it by its `label`, if it has one.
    """
    return decorator("problems", name, label, same_draws, files=files, random=random)
