"""Which parameter of a user's function gets Hs, which Tp, and which the seed."""

import inspect
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from inspect import Parameter

from environment.diagnostics import Diagnostic

NAMES = ("hs", "tp", "seed")
_IN_WORDS = ("Hs", "the peak period Tp", "the seed")
_BY_POSITION = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_STARRED = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
# What a parameter that is given each of the three by its position is unlikely to be called.
_MISLEADING = (
    r"t[pzem]?\d*|.*period.*|.*seed.*",
    r"t[zem]\d*|t0\d|(zero|mean|energy).*period|h|hm0|.*height.*|.*seed.*",
    r"[ht]|hm0|.*height.*|.*period.*|gamma|heading|direction|duration|wind.*",
)


@dataclass(frozen=True)
class Binding:
    """Each number is a place in (hs, tp, seed)."""

    positional: tuple[int, ...] = (0, 1, 2)
    keywords: tuple[tuple[str, int], ...] = ()

    def call(self, function: Callable[..., object], *case: float) -> object:
        arguments = [case[place] for place in self.positional]
        keywords = {name: case[place] for name, place in self.keywords}
        return function(*arguments, **keywords)


@dataclass(frozen=True)
class Bound:
    """A function object whose parameters are not in the usual order."""

    function: Callable[..., object]
    binding: Binding

    def __call__(self, hs: float, tp: float, seed: int) -> object:
        return self.binding.call(self.function, hs, tp, seed)

    def __str__(self) -> str:
        return str(getattr(self.function, "__name__", self.function))


def binding_of(function: Callable[..., object]) -> Binding:
    """Parameters named hs, tp or seed get those. The others get what is left, in that order.

    >>> binding_of(lambda Tp, height, seed: 0)
    Binding(positional=(1, 0, 2), keywords=())
    >>> binding_of(lambda hs, tp, gamma=3.3, seed=0: 0)
    Binding(positional=(0, 1), keywords=(('seed', 2),))
    """
    parameters = _parameters(function)
    places = {each.name: NAMES.index(_plain(each.name)) for each in parameters if _plain(each.name) in NAMES}
    left = [place for place in range(len(NAMES)) if place not in places.values()]
    others = [each.name for each in parameters if each.kind in _BY_POSITION and each.name not in places]
    has_twins = len(places) + len(left) > len(NAMES)
    places |= zip(others, left, strict=False)
    unfilled = [each for each in parameters if each.name not in places and each.default is Parameter.empty]
    if has_twins or unfilled:
        return Binding()
    positional = []
    for each in parameters:
        if each.kind not in _BY_POSITION or each.name not in places:
            break
        positional.append(places.pop(each.name))
    return Binding((*positional, *left[len(others) :]), tuple(places.items()))


def check_parameter_names(function: Callable[..., object], name: str) -> Iterator[Diagnostic]:
    """Warnings of parameters whose names say that they expect something other than what they get."""
    for parameter, place in zip(_parameters(function), binding_of(function).positional, strict=False):
        plain = _plain(parameter.name)
        if plain not in NAMES and re.fullmatch(_MISLEADING[place], plain):
            yield Diagnostic(
                "function-parameter-name",
                f"{name} gets {_IN_WORDS[place]} in its parameter '{parameter.name}', whose name suggests something "
                "else. Name the parameters hs, tp and seed, in any order.",
            )


def _plain(name: str) -> str:
    return name.lower().replace("_", "")


def _parameters(function: Callable[..., object]) -> list[Parameter]:
    """Its own, or where it names none, as with many decorators, those of the function that it wraps."""
    for follow_wrapped in (False, True):
        try:
            signature = inspect.signature(function, follow_wrapped=follow_wrapped)
        except (TypeError, ValueError):  # compiled code
            continue
        named = [each for each in signature.parameters.values() if each.kind not in _STARRED]
        if named:
            return named
    return []
