"""Find the columns of wave height and period by their usual names, and read their units."""

import re
from dataclasses import dataclass

from environment.errors import InputError
from environment.files.cells import words
from environment.files.table import Table
from environment.periods import PeriodKind

# In order of preference. WVHT precedes swh, which is the swell height in NDBC's spectral summaries.
_NAMES = {
    "hs": "hs hm0 hmo wvht vhm0 swh hsig significantwaveheight sigwaveheight significantheight waveheightsignificant "
    "seasurfacewavesignificantheight significantheightofcombinedwindwavesandswell h13",
    "tp": "tp dpd pp1d vtpk tpeak peakperiod peakwaveperiod wavepeakperiod spectralpeakperiod peakspectralperiod "
    "dominantperiod dominantwaveperiod seasurfacewaveperiodatvariancespectraldensitymaximum",
    "tz": "tz tm02 t02 tm2 vtm02 mp2 apd zeroupcrossingperiod zerocrossingperiod zeroupcrossingwaveperiod "
    "zerocrossingwaveperiod meanzeroupcrossingperiod meanzerocrossingperiod meanzerocrossingwaveperiod",
    "te": "te tm10 tmm10 vtm10 energyperiod waveenergyperiod",
}
_RANKS = {quantity: names.split() for quantity, names in _NAMES.items()}
_PERIOD_KINDS: tuple[PeriodKind, ...] = ("tp", "tz", "te")
_UNCLEAR_PERIOD = re.compile(r".*period|t|tm|tm0?1|t0?1|ts|mwp|per")
_METRES = {"cm": 0.01, "mm": 0.001} | dict.fromkeys(("m", "meter", "meters", "metre", "metres"), 1.0)
_METRES |= dict.fromkeys(("ft", "feet", "foot"), 0.3048)
_SECONDS = dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0)
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")


@dataclass(frozen=True)
class WaveColumn:
    position: int
    to_si: float
    warnings: list[str]


def is_wave_name(name: str) -> bool:
    key, _ = _parse(name)
    return any(key in names for names in _RANKS.values()) or _UNCLEAR_PERIOD.fullmatch(key) is not None


def find_hs(table: Table) -> WaveColumn:
    positions = _positions(table, "hs")
    if not positions:
        raise InputError(
            f"{table.path}: no column of significant wave height among {table.listing()}. "
            "A wave record needs a header that names one, such as 'hs' or 'WVHT', and a period such as 'tp'."
        )
    return _chosen(table, positions, _METRES, "m, cm, mm or ft")


def find_period(table: Table) -> tuple[PeriodKind, WaveColumn]:
    for kind in _PERIOD_KINDS:
        if positions := _positions(table, kind):
            return kind, _chosen(table, positions, _SECONDS, "s")
    kinds = "'tp' for the spectral peak period, 'tz' for the zero-upcrossing period or 'te' for the energy period"
    for name in reversed(table.names):
        if _UNCLEAR_PERIOD.fullmatch(_parse(name)[0]):
            raise InputError(f"{table.path}: {name!r} does not say which period it is. Rename it {kinds}.")
    raise InputError(f"{table.path}: no column of wave period among {table.listing()}. Add one, named {kinds}.")


def states_unit(table: Table, position: int) -> bool:
    return bool(_units(table, position))


def _parse(name: str) -> tuple[str, list[str]]:
    """A name's key, and whatever qualifies it, which should be a unit.

    >>> _parse("Peak period (Tp) [s]"), _parse("Hs in ft")
    (('peakperiod', ['s']), ('hs', ['ft']))
    """
    parts = words(_BRACKETS.sub(" ", name))
    notes = ["/".join(words(note)) or note.strip(" -") for note in _BRACKETS.findall(name)]
    if len(parts) > 1 and parts[-1] in _METRES | _SECONDS and not _quantity("".join(parts)):
        notes.append(parts.pop())
        parts = parts[:-1] if parts[-1] == "in" else parts
    # MHKiT numbers the columns of its first site with _0.
    if parts[-1:] == ["0"] and not _quantity("".join(parts)):
        parts.pop()
    key = "".join(parts)
    if len(parts) > 1 and _quantity(parts[-1]) and _quantity(parts[-1]) == _quantity("".join(parts[:-1])):
        key = parts[-1]
    for symbol in [note for note in notes if _quantity(note)]:
        if key in ("period", "waveperiod", "waveheight") or _quantity(key) == _quantity(symbol):
            key = key if _quantity(key) else symbol
            notes.remove(symbol)
    return key, [note for note in notes if note not in ("", "total")]


def _quantity(key: str) -> str | None:
    return next((quantity for quantity, names in _RANKS.items() if key in names), None)


def _positions(table: Table, quantity: str) -> list[int]:
    keys = [_parse(name)[0] for name in table.names]
    positions = [at for name in _RANKS[quantity] for at, key in enumerate(keys) if key == name]
    # NORA10 repeats HS and TP for wind sea and swell, after the total sea.
    is_nora10 = " ".join(keys).count("hs tp dirp") == 2 and "hs tp tm dirp dirm hs" in " ".join(keys)
    return positions[:1] if is_nora10 else positions


def _units(table: Table, position: int) -> list[str]:
    below = "/".join(words(table.units[position]))
    return _parse(table.names[position])[1] + ([below] if below else [])


def _chosen(table: Table, positions: list[int], factors: dict[str, float], accepted: str) -> WaveColumn:
    usable = [at for at in positions if all(unit in factors for unit in _units(table, at))] or positions
    position, name = usable[0], table.names[usable[0]]
    units = _units(table, position)
    if any(unit not in factors for unit in units) or len({factors[unit] for unit in units}) > 1:
        raise InputError(f"{table.path}: {name!r} is marked as {' and '.join(units)!r}. Give it in {accepted}.")
    if any(words(table.names[at]) == words(name) for at in usable[1:]):
        raise InputError(f"{table.path}: more than one column is named {name!r}. Rename all but the total sea.")
    second_site = [other for other in table.names if name.endswith("_0") and other == name[:-1] + "1"]
    others = [table.names[at] for at in usable[1:]] + second_site
    warnings = [f"{table.path.name}: used {name!r}, not {other!r}. Rename one to change that." for other in others]
    return WaveColumn(position, factors[units[0]] if units else 1.0, warnings)
