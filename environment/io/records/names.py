"""Find the columns of wave height and period by their usual names, and read their units."""

import re
from dataclasses import dataclass

from environment.common.units import SECONDS_IN
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.records.options import ReadOptions, option
from environment.io.records.period_names import check_period_kind
from environment.io.tables.cells import squeezed, words
from environment.io.tables.table import Heading
from environment.spectra.periods import PeriodKind

# In order of preference. WVHT precedes swh, which is the swell height in NDBC's spectral summaries.
_NAMES = {
    "hs": "hs hm0 hmo wvht vhm0 swh hsig significantwaveheight sigwaveheight significantheight waveheightsignificant "
    "seasurfacewavesignificantheight significantheightofcombinedwindwavesandswell h13 vcar "
    "alturasignifdeloleaje",
    "tp": "tp dpd pp1d vtpk tpeak peakperiod peakwaveperiod wavepeakperiod spectralpeakperiod peakspectralperiod "
    "dominantperiod dominantwaveperiod seasurfacewaveperiodatvariancespectraldensitymaximum periododepico",
    "tz": "tz tm02 t02 tm2 vtm02 mp2 apd zeroupcrossingperiod zerocrossingperiod zeroupcrossingwaveperiod "
    "zerocrossingwaveperiod meanzeroupcrossingperiod meanzerocrossingperiod meanzerocrossingwaveperiod "
    "seasurfacewavemeanperiodfromvariancespectraldensitysecondfrequencymoment seasurfacewavezeroupcrossingperiod",
    "te": "te tm10 tmm10 vtm10 energyperiod waveenergyperiod t0m1 "
    "seasurfacewavemeanperiodfromvariancespectraldensityinversefrequencymoment",
}
_QUANTITIES = {name: quantity for quantity, names in _NAMES.items() for name in names.split()}
_quantity = _QUANTITIES.get
_PERIOD_KINDS: tuple[PeriodKind, ...] = ("tp", "tz", "te")
_UNCLEAR_PERIOD = re.compile(r".*period|t|tm|tm0?1|t0?1|ts|mwp|mp1|per")
METRES = {"cm": 0.01, "mm": 0.001} | dict.fromkeys(("m", "meter", "meters", "metre", "metres"), 1.0)
METRES |= dict.fromkeys(("ft", "feet", "foot"), 0.3048)
SECONDS = {name: size for name, size in SECONDS_IN.items() if size == 1}
_OTHER_UNIT = re.compile(r"in|inch(es)?|[dk]m|yd|yards?|fathoms?|k?hz|ms|min|h|deg\w*|rad|k(no)?ts?|.*/s(/1)?|s/1|m/?2")
_PART = re.compile("swell|wind|partition|max|return")
_KIND_OPTION = (
    f"{option('period_kind', 'tp')} for the spectral peak period, tz for the zero-upcrossing period or te for the "
    "energy period"
)
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")


@dataclass(frozen=True)
class WaveColumn:
    position: int
    to_si: float
    warnings: list[Diagnostic]


def is_wave_name(name: str) -> bool:
    key, _ = parse_name(name)
    return _quantity(key) is not None or _UNCLEAR_PERIOD.fullmatch(key) is not None


def is_hs_name(name: str) -> bool:
    return _quantity(parse_name(name)[0]) == "hs"


def answers_to(name: str, asked: str) -> bool:
    """Whether a column is the one asked for, but for letter case, punctuation and what is in brackets."""
    return bool(words(asked)) and words(asked) in (words(name), words(_BRACKETS.sub(" ", name)))


def matching(table: Heading, asked: str) -> list[int]:
    exact = [at for at, name in enumerate(table.names) if name and name == asked.strip()]
    return exact or [at for at, name in enumerate(table.names) if answers_to(name, asked)]


def locate(table: Heading, asked: str, key: str) -> int:
    """The position of the column that option `key` gives by name, or by number from 1."""
    found = matching(table, asked)
    if not found and asked.strip().isdecimal() and 1 <= int(asked) <= len(table.names):
        return int(asked) - 1
    if not found:
        raise InputError(
            f"{table.path}: has no column {asked!r}. Give {option(key)} one of {table.listing()}, "
            f"or a position from 1 to {len(table.names)}."
        )
    if len(found) > 1 and not is_nora10(table):
        raise InputError(
            f"{table.path}: more than one column is named {asked!r}. "
            f"Give {option(key)} its position: {' or '.join(str(at + 1) for at in found)}."
        )
    return found[0]


def find_hs(table: Heading, options: ReadOptions) -> WaveColumn:
    named = options.hs_column
    positions = _positions(table, "hs") if named is None else [locate(table, named, "hs_column")]
    if not positions:
        raise InputError(
            f"{table.path}: no column of significant wave height among {table.listing()}. A wave record needs one, "
            f"and a period. If it is there under another name, give {option('hs_column', 'NAME')}."
        )
    position, warnings = _preferred(table, positions, METRES, "hs_column") if named is None else (positions[0], [])
    label = table.label(position)
    if kind := _kind(table, position):
        raise InputError(f"{table.path}: {label!r} is the period {kind.title()}. Check {option('hs_column')}.")
    marked = _factor(table, position, METRES, is_named=named is not None, is_settled=options.hs_unit is not None)
    asked = METRES[options.hs_unit] if options.hs_unit else None
    if marked and asked and marked != asked:
        raise InputError(
            f"{table.path}: {label!r} is marked as {' and '.join(_units(table, position))!r}, against "
            f"{option('hs_unit', str(options.hs_unit))}. Leave out the option, or mend the header."
        )
    return WaveColumn(position, marked or asked or 1.0, warnings)


def find_period(table: Heading, options: ReadOptions) -> tuple[PeriodKind, WaveColumn]:
    named, asked = options.period_column, options.period_kind
    positions = _period_positions(table, asked) if named is None else [locate(table, named, "period_column")]
    position, warnings = _preferred(table, positions, SECONDS, "period_column") if named is None else (positions[0], [])
    label, key, kind = table.label(position), keys(table)[position], _kind(table, position)
    is_ecmwf = position == _ecmwf_mean_period(table)
    if _quantity(key) == "hs":
        raise InputError(f"{table.path}: {label!r} is a wave height, not a period. Check {option('period_column')}.")
    if kind and asked and kind != asked:
        raise InputError(
            f"{table.path}: {label!r} is {kind.title()}, against {option('period_kind', asked)}. "
            "Leave out the option, or name another column."
        )
    if not (kind := kind or asked or ("te" if is_ecmwf else None)):
        raise InputError(f"{table.path}: {label!r} does not say which period it is. Give {_KIND_OPTION}.")
    if is_ecmwf and kind != "te":
        warnings.append(
            Diagnostic(
                "period-kind-mismatch",
                f"{label!r} is the energy period Te in ERA5 and ECMWF's other data, but was taken as {kind.title()}. "
                f"Leave out {option('period_kind')}, or download pp1d for Tp or mp2 for Tz.",
            )
        )
    else:
        warnings += check_period_kind(label, kind, _period_description(table, position))
    _factor(table, position, SECONDS, is_named=named is not None, is_settled=True)
    return kind, WaveColumn(position, 1.0, warnings)


def states_unit(table: Heading, position: int) -> bool:
    return any(unit in METRES for unit in _units(table, position))


def keys(table: Heading) -> list[str]:
    """Each column's name in plain form, put right by what a NetCDF file says of it."""
    return [
        _described(parse_name(name)[0], table.standard_names.get(at, ""), table.long_names.get(at, ""))
        for at, name in enumerate(table.names)
    ]


def is_nora10(table: Heading) -> bool:
    """NORA10 repeats HS, TP and DIRP for wind sea and swell, after the total sea."""
    header = " ".join(keys(table))
    return header.count("hs tp dirp") == 2 and "hs tp tm dirp dirm hs" in header


def is_meds(table: Heading) -> bool:
    """Whether the columns are those of a buoy of Fisheries and Oceans Canada."""
    names = {parse_name(name)[0] for name in table.names}
    return "qflag" in names and bool(names & {"stnid", "vcar", "vtpk", "vwh"})


def name_words(name: str) -> list[str]:
    """The words of a name, also of one in camel case.

    >>> name_words("waveFlagPrimary"), name_words("VHM0_QC")
    (['wave', 'flag', 'primary'], ['vhm0', 'qc'])
    """
    return words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))


def unit_subject(name: str) -> str | None:
    """What a column of units gives the unit of: empty if it does not say, and None for any other column.

    >>> unit_subject("HsUnit"), unit_subject("unit of Tp"), unit_subject("units"), unit_subject("hs")
    ('hs', 'tp', '', None)
    """
    parts = [part for part in name_words(name) if part != "of"]
    others = [part for part in parts if part not in ("unit", "units", "uom")]
    return " ".join(others) if len(others) < len(parts) else None


def parse_name(name: str) -> tuple[str, list[str]]:
    """A name's key, and whatever qualifies it, which should be a unit.

    >>> parse_name("Peak period (Tp) [s]"), parse_name("Hs in ft")
    (('peakperiod', ['s']), ('hs', ['ft']))
    """
    parts = words(_BRACKETS.sub(" ", name))
    notes = ["/".join(words(note)) or note.strip(" -") for note in _BRACKETS.findall(name)]
    if len(parts) > 1 and parts[-1] in METRES | SECONDS and not _quantity("".join(parts)):
        notes.append(parts.pop())
        parts = parts[:-1] if parts[-1] == "in" else parts
    # MHKiT numbers the columns of its first site with _0.
    if parts[-1:] == ["0"] and not _quantity("".join(parts)):
        parts.pop()
    key = "".join(parts)
    last_quantity = _quantity(parts[-1]) if parts else None
    if last_quantity and last_quantity == _quantity("".join(parts[:-1])):  # as in "peak period Tp"
        key = parts[-1]
    for symbol in [note for note in notes if _quantity(note)]:
        if key in ("period", "waveperiod", "waveheight") or _quantity(key) == _quantity(symbol):
            key = key if _quantity(key) else symbol
            notes.remove(symbol)
    return key, [note for note in notes if note not in ("", "total")]


def _described(key: str, standard_name: str, long_name: str) -> str:
    # ERA5 calls its total precipitation tp.
    if any(_is_partition(text) or "precipitation" in text.casefold() for text in (standard_name, long_name)):
        return ""
    standard = squeezed(standard_name)
    if standard.endswith("firstfrequencymoment"):
        return "tm01"
    by_name, by_standard = _quantity(key), _quantity(standard)
    if by_standard in (None, by_name):
        return key
    return "period" if by_name else standard


def _is_partition(description: str) -> bool:
    text = squeezed(description)
    return "partition" in text or ("swell" in text) != bool(re.search("wind(wave|sea)|seaand|andsea", text))


def _kind(table: Heading, position: int) -> PeriodKind | None:
    key = keys(table)[position]
    is_known = key in _QUANTITIES or key in ("period", "tm01")
    said = [_quantity(key)] if is_known else words(table.names[position])[:1]
    return next((kind for kind in _PERIOD_KINDS if kind in said), None)


def _period_description(table: Heading, position: int) -> str:
    """The words that say which period a column holds, beyond a usual name that settles it."""
    key, long_name = keys(table)[position], table.long_names.get(position, "")
    if key == "tm01":
        return key
    if _quantity(squeezed(table.standard_names.get(position, ""))):
        return ""
    return " ".join(name_words(long_name if _quantity(key) else f"{table.names[position]} {long_name}"))


def _ecmwf_mean_period(table: Heading) -> int | None:
    """The position of mwp beside swh, in ECMWF's spelling. Its wave model defines mwp by the -1 moment, as Te is."""
    plain = [_BRACKETS.sub("", name).strip() for name in table.names]
    found = keys(table)
    if {"swh", "mwp"} <= set(plain) and found[plain.index("mwp")] == "mwp":
        return plain.index("mwp")
    if {"significantheightofcombinedwindwavesandswell", "meanwaveperiod"} <= set(found):
        return found.index("meanwaveperiod")
    return None


def _positions(table: Heading, quantity: str) -> list[int]:
    found = keys(table)
    positions = [at for name in _NAMES[quantity].split() for at, key in enumerate(found) if key == name]
    return positions[:1] if is_nora10(table) else positions


def _period_positions(table: Heading, asked: PeriodKind | None) -> list[int]:
    clear = {kind: positions for kind in _PERIOD_KINDS if (positions := _positions(table, kind))}
    ecmwf = _ecmwf_mean_period(table)
    if ecmwf is not None and "te" not in clear and (asked == "te" or not (clear or asked)):
        return [ecmwf]
    if clear and asked in (None, *clear):
        return clear[asked or next(iter(clear))]
    unclear = [at for at, key in enumerate(keys(table)) if _UNCLEAR_PERIOD.fullmatch(key) and not _PART.search(key)]
    by_name = option("period_column", "NAME")
    # Beside a Tp, a column named T is as likely a temperature as the period that was asked for.
    if clear and asked:
        others = " and ".join(f"{table.label(found[0])!r} is {kind.title()}" for kind, found in clear.items())
        raise InputError(
            f"{table.path}: no column is named as {asked.title()}; {others}. "
            f"Leave out {option('period_kind')}, or give {by_name} too."
        )
    if len(unclear) > 1:
        labels = " or ".join(repr(table.label(at)) for at in unclear)
        raise InputError(f"{table.path}: the period may be {labels}. Give {by_name}, and {_KIND_OPTION}.")
    if not unclear:
        raise InputError(
            f"{table.path}: no column of wave period among {table.listing()}. "
            f"Add one named 'tp', 'tz' or 'te'; if it is there under another name, give {by_name}."
        )
    return unclear


def _units(table: Heading, position: int) -> list[str]:
    below = "/".join(words(table.units[position]))
    within = [word for word in words(table.names[position]) if METRES.get(word, 1) != 1]
    return list(dict.fromkeys(parse_name(table.names[position])[1] + within + ([below] if below else [])))


def _preferred(table: Heading, positions: list[int], units: dict[str, float], key: str) -> tuple[int, list[Diagnostic]]:
    usable = [at for at in positions if all(unit in units for unit in _units(table, at))] or positions
    name = table.names[usable[0]]
    if any(words(table.names[at]) == words(name) for at in usable[1:]):
        raise InputError(
            f"{table.path}: more than one column is named {name!r}. Give {option(key)} the position of the total sea."
        )
    second_site = [other for other in table.names if name.endswith("_0") and other == name[:-1] + "1"]
    others = [table.names[at] for at in usable[1:]] + second_site
    advice = f"To change that, give {option(key)}."
    return usable[0], [Diagnostic("column-chosen", f"used {name!r}, not {other!r}. {advice}") for other in others]


def _factor(
    table: Heading, position: int, factors: dict[str, float], *, is_named: bool, is_settled: bool
) -> float | None:
    """What turns the marked unit into SI. A column that the user named may bear a remark too, as in 'H (buoy 2)'."""
    units = _units(table, position)
    found = {factors[unit] for unit in units if unit in factors}
    remarks = [unit for unit in units if unit not in factors]
    is_other_unit = any(remark in METRES | SECONDS or _OTHER_UNIT.fullmatch(remark) for remark in remarks)
    if len(found) > 1 or is_other_unit or (remarks and not (is_named and (found or is_settled))):
        accepted = "m, cm, mm or ft" if factors is METRES else "s"
        hint = f" If that is no unit, give {option('hs_unit', 'm')}." if is_named and not is_settled else ""
        raise InputError(
            f"{table.path}: {table.label(position)!r} is marked as {' and '.join(units)!r}. "
            f"Give it in {accepted}.{hint}"
        )
    return found.pop() if found else None
