"""Where a model holds, and what it says where it does not."""

from collections.abc import Callable, Collection, Iterable, Iterator

from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState


class Validity:
    """The range of a model. Every check passes here: a structure overrides those that it has a limit for."""

    def check_model(self) -> Iterable[Diagnostic]:
        """Checks the inputs and the state at rest, once for a study."""
        return ()

    def check_sea(self, state: SeaState) -> Iterable[Diagnostic]:
        """Checks the theory of the waves and their loads in a sea state. Fatigue asks this of many sea states."""
        return ()

    def check_wave(self, height: float, period: float) -> Iterable[Diagnostic]:
        """Checks the theory and the motions in a regular wave."""
        return ()

    def check_motions(self, state: SeaState) -> Iterable[Diagnostic]:
        """Checks the whole structure in a sea state that governs some response. It is said once for them all."""
        return ()

    def check_response(self, name: str, state: SeaState) -> Iterable[Diagnostic]:
        """Checks one response in the sea state that governs it."""
        return ()

    def check_value(self, name: str, value: float) -> Iterable[Diagnostic]:
        """Checks a value that a response reaches. A least value has its own sign."""
        return ()

    def check_counted(self, series: Collection[str]) -> Iterable[Diagnostic]:
        """Checks the choice of series whose cycles a fatigue analysis counts."""
        return ()

    @property
    def limits_values(self) -> bool:
        """Whether `check_value` can fail, and so is worth further runs."""
        return type(self).check_value is not Validity.check_value


def _of_every_part(name: str) -> Callable[..., Iterator[Diagnostic]]:
    def check(self: "Combined", *arguments: object) -> Iterator[Diagnostic]:
        for part in self.parts:
            yield from getattr(part, name)(*arguments)

    return check


class Combined(Validity):
    """The range in which several parts of a model all hold, such as its waves, its structure and its vessel."""

    def __init__(self, *parts: Validity) -> None:
        self.parts = parts

    check_model = _of_every_part("check_model")
    check_sea = _of_every_part("check_sea")
    check_wave = _of_every_part("check_wave")
    check_motions = _of_every_part("check_motions")
    check_response = _of_every_part("check_response")
    check_value = _of_every_part("check_value")
    check_counted = _of_every_part("check_counted")

    @property
    def limits_values(self) -> bool:
        return any(part.limits_values for part in self.parts)
