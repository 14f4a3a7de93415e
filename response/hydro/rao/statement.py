"""How an RAO file was read and used, in plain words for the results."""

from collections.abc import Iterator, Sequence

from environment.diagnostics import Diagnostic
from response.hydro.rao.conventions import HEADINGS
from response.hydro.rao.long_waves import check_long_wave_limit
from response.hydro.rao.table import Point, RaoTable, Side, gap
from response.hydro.rao.transfer import Transfer

WIDEST_GAP_DEG = 30.0  # halfway across it, a chord falls 3.4% short of a cosine
_FREQUENCIES = {"s": "periods in seconds", "rad/s": "frequencies in rad/s", "hz": "frequencies in Hz"}
_ROTATIONS = {
    "slope": "radians per unit wave slope, k a, with k for the study's depth",
    "deep slope": "angle per angle of greatest wave slope, with the deep-water wavelength",
    "steepness": "angle per angle of wave steepness, H/L, with the deep-water wavelength",
}
_SEAS = {0: "a following sea", 90: "a beam sea from starboard", 180: "a head sea", 270: "a beam sea from port"}


def conventions_in_words(transfers: Sequence[Transfer], point: Point | None) -> dict[str, str]:
    """The transfers share a table and a heading."""
    table = transfers[0].table
    unit = table.conventions["frequency_unit"]
    file = f"{table.name}, read as {table.format}, with {_FREQUENCIES[str(unit.value)]} ({unit.source})."
    words = {"RAO file": " ".join([file, *table.notes])}
    if table.has_headings:
        words["Heading"] = " ".join(_heading(transfers))
    if not table.is_vessel:
        return words | {"Amplitude": "Per metre of wave amplitude. The phase has no effect on the extremes."}
    return words | {
        "Phase": _phase(table),
        "Translations": "Per metre of wave amplitude, with x forward, y to port and z up.",
        "Rotations": _rotations(table),
        "Point": f"Motions are those at {_place(point or table.origin)}, from RAOs given at {_place(table.origin)}.",
    }


def check_rao_table(transfers: Sequence[Transfer]) -> list[Diagnostic]:
    table = transfers[0].table
    return [*table.warnings, *check_long_wave_limit(table, transfers[0].depth), *_check_heading_gap(transfers)]


def _place(point: Point) -> str:
    return f"({', '.join(f'{round(value, 3) + 0.0:g}' for value in point)}) m"


def _widest_sides(transfers: Sequence[Transfer]) -> list[Side]:
    every = [sides for transfer in transfers for sides in transfer.sides.values()]
    return max(every, key=gap)


def _in_file(table: RaoTable, sides: list[Side]) -> str:
    offset, sense = HEADINGS[str(table.conventions["headings"].value)]
    return " and ".join(f"{(side.heading - offset) * sense % 360:g}°" for side in sides)


def _heading(transfers: Sequence[Transfer]) -> Iterator[str]:
    table, heading, sides = transfers[0].table, transfers[0].heading_deg % 360, _widest_sides(transfers)
    sea = f": {_SEAS[int(heading)]}" if heading in _SEAS else ""
    yield f"The waves travel towards {heading:g}°, anticlockwise from the bow (x) seen from above{sea}."
    rule = table.conventions["headings"]
    way = "come from" if str(rule.value).startswith("from") else "travel towards"
    sense = "clockwise" if str(rule.value).endswith("clockwise") else "anticlockwise"
    yield f"The file's headings are those that the waves {way}, {sense} ({rule.source})."
    use = f"Its {_in_file(table, sides)} {'is used' if len(sides) == 1 else 'are interpolated'}"
    yield f"{use}, mirrored for a symmetric vessel." if sides[0].mirror else f"{use}."


def _phase(table: RaoTable) -> str:
    sign, event = table.conventions["phase"], table.conventions["phase_reference"]
    return (
        f"A positive phase is a {sign.value} ({sign.source}), counted from the wave's {event.value} ({event.source})."
    )


def _rotations(table: RaoTable) -> str:
    if scale := table.conventions.get("length_scale"):
        return f"Right-handed, in rad/m times the length scale, which is {scale.value:g} m ({scale.source})."
    unit = table.conventions["rotations"]
    return f"Right-handed, in {_ROTATIONS.get(str(unit.value), f'{unit.value} of wave amplitude')} ({unit.source})."


def _check_heading_gap(transfers: Sequence[Transfer]) -> Iterator[Diagnostic]:
    table, sides = transfers[0].table, _widest_sides(transfers)
    if gap(sides) > WIDEST_GAP_DEG + 1e-6:
        yield Diagnostic(
            "rao-heading-gap",
            f"heading_deg = {transfers[0].heading_deg:g} is interpolated between the headings {_in_file(table, sides)} "
            f"of {table.name}, which lie too far apart to trust. Add that heading to the file, or use one of them.",
        )
