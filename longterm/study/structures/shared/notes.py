"""The assumptions and sources that several structures have in common."""

from collections.abc import Iterator

from longterm.study.structure import Note, Source

RICE = Source("Rice (1945)", "the rate of upcrossings of a Gaussian process")
LINEAR_WAVES = "Waves are linear and long-crested. They do not break, and the current does not change them."


def morison_notes(stretching: str = "wheeler", *, is_linear: bool = True) -> Iterator[Note]:
    yield Source("Morison et al. (1950)", "the load of waves and current on a slender member")
    if stretching == "none":
        yield "The waves load nothing above still water."
    elif is_linear:
        yield Source("Wheeler (1970)", "the stretching of linear waves to the surface")
    yield "The current and any other steady load are the same in every sea state."


def vessel_note(has_vessel: bool) -> str:
    if has_vessel:
        return "The vessel follows its RAO at one heading, about a fixed offset. It has no slow drift."
    return "There is no vessel, so the waves do not move the top end."
