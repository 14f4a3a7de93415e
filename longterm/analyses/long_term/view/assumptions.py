"""What an analysis takes for granted, and whose methods it uses, for the study at hand."""

from collections.abc import Iterator

from longterm.analyses.long_term.result import LongTermResult
from longterm.study.environment.keys import EnvironmentKeys
from longterm.study.external.simulator_keys import CodeKeys, SimulatorKeys
from longterm.study.loading import Study
from longterm.study.structure import Note, Source

SPECTRA = {
    "jonswap": ("JONSWAP", "Hasselmann et al. (1973)"),
    "pierson-moskowitz": ("Pierson–Moskowitz", "Pierson and Moskowitz (1964)"),
    "torsethaugen": ("two-peaked Torsethaugen", "Torsethaugen and Haver (2004)"),
}
CONTOURS = {
    "iform": Source("Winterstein et al. (1993)", "the IFORM contour"),
    "direct-sampling": Source("Huseby et al. (2013)", "the direct-sampling contour"),
    "isorm": Source("Chai and Leira (2018)", "the ISORM contour"),
    "highest-density": Source("Haselsteiner et al. (2017)", "the highest-density contour"),
}
FITS = {
    "lonowe": Source("Haver and Nyhus (1986)", "the lognormal and Weibull model of Hs"),
    "exponentiated-weibull": Source("Haselsteiner and Thoben (2020)", "the exponentiated Weibull model of Hs"),
    "lognormal": Source("DNV-RP-C205", "the lognormal period given Hs"),
    "omae2020": Source("Haselsteiner et al. (2020)", "the period given Hs"),
    "copula": Source("Vanem (2016)", "the copula of Hs and period"),
    "pca": Source("Eckert-Gallup et al. (2016)", "the principal components of Hs and period"),
}


def assumptions_and_sources(result: LongTermResult) -> tuple[dict[str, list[str]], dict[str, str]]:
    """The assumptions by heading, and what each source serves for."""
    notes = {
        "The wave climate": list(_climate(result)),
        "The structure": list(structure_notes(result.inputs.study)),
        "The analysis": list(_analysis(result)),
    }
    assumptions: dict[str, list[str]] = {heading: [] for heading in notes}
    uses: dict[str, list[str]] = {}
    for heading, listed in notes.items():
        for note in listed:
            if isinstance(note, Source):
                uses.setdefault(note.author, []).append(note.use)
            else:
                assumptions[heading].append(note)
    return assumptions, {author: "; ".join(uses[author]) for author in sorted(uses)}


def _climate(result: LongTermResult) -> Iterator[Note]:
    site, keys = result.site, result.inputs.study.environment
    yield (
        f"The sea is steady for {site.state_hours:g} h at a time, and these sea states are independent. Real ones come "
        "in storms, so a level is passed in somewhat fewer years than q says."
    )
    yield "Hs and one period describe a sea state. Nothing else is random from one sea state to the next."
    if site.evidence:
        yield "The record stands for the years to come: it has no bias, and the climate has no trend."
        yield "Beyond the record's highest seas, the joint model is an extrapolation of its fitted tail."
        yield from (FITS[family] for family in (keys.fit.hs, keys.fit.period) if family in FITS)
        if keys.fit.steepness_limit:
            yield Source("DNV-RP-C205", "the limit on the steepness of a sea state")
        if site.evidence.storms:
            yield Source("Coles (2001)", "the fit to the peaks of storms")
    else:
        yield "The joint model is the study's own, and is taken as exact. Nothing here checks it against a record."
    if (kind := site.climate.joint.kind) != "tp":
        shape = "Pierson–Moskowitz" if keys.spectrum == "pierson-moskowitz" else "JONSWAP"
        yield f"The joint model holds {kind.capitalize()}, which is turned into Tp as in a {shape} spectrum."


def _spectrum(keys: EnvironmentKeys) -> Iterator[Note]:
    name, author = SPECTRA[keys.spectrum]
    gamma = f", with gamma {keys.gamma:g}" if keys.gamma else ", with gamma from 1 to 5 by Tp/√Hs"
    yield f"Every sea state has a {name} spectrum{gamma * (keys.spectrum == 'jonswap')}."
    yield Source(author, f"the {name} spectrum")
    if keys.spectrum == "jonswap":
        yield Source("DNV-RP-C205", "the form of the JONSWAP spectrum")


def _analysis(result: LongTermResult) -> Iterator[Note]:
    settings = result.settings
    levels = [level for response in result.responses.values() for level in response.levels]
    yield CONTOURS[settings.contour]
    yield "The values are characteristic ones. No load factor or other safety factor is in them."
    yield "The worst sea state is the point of the contour with the severest median extreme."
    if not any(level.comparison.long_term for level in levels):
        yield "The extremes in each sea state are Gumbel, and only the sea states that were run are compared."
        return
    yield "A matching percentile holds for this site, response, level and kind of contour. It carries over to no other."
    yield Source("Dashtizadeh (2014)", "the four corrections for short-term variability")
    if result.runs:
        yield (
            "The extremes' distribution changes smoothly with Hs and Tp, and is Gumbel but for a fitted bend of its "
            "tail. A jump, a resonance narrower than the spacing of the runs, or a failure that no run has shown can "
            "be missed."
        )
        yield Source("Fay and Feuer (1997)", "the interval of importance sampling")
    if settings.form:
        yield Source("Winterstein et al. (1993)", "inverse FORM")
        yield Source("Giske et al. (2018)", "inverse SORM")
    if settings.design_wave:
        yield Source("NORSOK N-003 (2007)", "the design wave's usual periods, as Dashtizadeh (2014) quotes them")
        if settings.design_wave.height == "forristall":
            yield Source("Forristall (1978)", "the design wave's height")


def structure_notes(study: Study) -> Iterator[Note]:
    """The assumptions and sources of a study's structure and its waves."""
    keys = study.response
    assert keys
    yield from keys.assumptions()
    yield from _own_simulator(keys) if isinstance(keys, SimulatorKeys) else _spectrum(study.environment)


def _own_simulator(keys: SimulatorKeys) -> Iterator[Note]:
    yield "The structure, its loads and the waves' spectrum are your simulator's. Longterm has not checked them."
    length = f"{keys.run_hours:g} h" if keys.run_hours else "one whole sea state"
    yield f"Each run gives the extreme of {length}, after any start-up, and runs with other seeds are independent."
    if isinstance(keys, CodeKeys):
        yield "A file that your simulator opens by itself has a hash here only if depends_on names it."
    else:
        yield "Every row comes from one and the same model, and no run was kept or dropped for its result."
