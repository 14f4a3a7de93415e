"""What an analysis takes for granted, and whose methods it uses, for the study at hand."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from longterm.analyses.long_term.result import LongTermResult
from longterm.study.environment.keys import EnvironmentKeys


@dataclass(frozen=True)
class Source:
    author: str
    use: str


Note = str | Source  # an assumption, or a source
MORISON = Source("Morison et al. (1950)", "the load of waves and current on a slender member")
RICE = Source("Rice (1945)", "the rate of upcrossings of a Gaussian process")
LINEAR_WAVES = "Waves are linear and long-crested. They do not break, and the current does not change them."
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
OWN_SIMULATORS = ("python", "command", "external")


def assumptions_and_sources(findings: LongTermResult) -> tuple[dict[str, list[str]], dict[str, str]]:
    """The assumptions by heading, and what each source serves for."""
    study, kind = findings.inputs.study, findings.inputs.kind
    structure = [] if kind in OWN_SIMULATORS else [*_spectrum(study.environment)]
    notes = {
        "The wave climate": [*_climate(findings)],
        "The structure": [*STRUCTURES.get(kind, lambda keys: iter(()))(study.response), *structure],
        "The analysis": [*_analysis(findings)],
    }
    uses: dict[str, list[str]] = {}
    for source in (note for each in notes.values() for note in each if isinstance(note, Source)):
        uses.setdefault(source.author, []).append(source.use)
    assumptions = {heading: [note for note in each if isinstance(note, str)] for heading, each in notes.items()}
    return assumptions, {author: "; ".join(uses[author]) for author in sorted(uses)}


def _climate(findings: LongTermResult) -> Iterator[Note]:
    site, keys = findings.site, findings.inputs.study.environment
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


def _analysis(findings: LongTermResult) -> Iterator[Note]:
    settings = findings.settings
    levels = [level for response in findings.responses.values() for level in response.levels]
    yield CONTOURS[settings.contour]
    yield "The values are characteristic ones. No load factor or other safety factor is in them."
    yield "The worst sea state is the point of the contour with the severest median extreme."
    if not any(level.comparison.long_term for level in levels):
        yield "The extremes in each sea state are Gumbel, and only the sea states that were run are compared."
        return
    yield "A matching percentile holds for this site, response, level and kind of contour. It carries over to no other."
    yield Source("Dashtizadeh (2014)", "the four corrections for short-term variability")
    if findings.runs:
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


def _loads(keys: Any) -> Iterator[Note]:
    """Of a built-in simulator. `keys` is the study's [response], here and below."""
    yield MORISON
    if getattr(keys, "stretching", "wheeler") == "none":
        yield "The waves load nothing above still water."
    else:
        yield Source("Wheeler (1970)", "the stretching of linear waves to the surface")
    yield "The current and any other steady load are the same in every sea state."


def _vessel(keys: Any) -> str:
    if keys.vessel:
        return "The vessel follows its RAO at one heading, about a fixed offset. It has no slow drift."
    return "There is no vessel, so the waves do not move the top end."


def _crest(keys: Any) -> Iterator[Note]:
    yield (
        f"Crests follow Forristall's second-order distribution for {'short' if keys.short_crested else 'long'}-crested "
        "seas, and are independent, with one for each zero upcrossing."
    )
    yield "The crest is at one point, above still water. Tide, surge and the structure's own effect are left out."
    yield Source("Forristall (2000)", "the distribution of crests")


def _oscillator(keys: Any) -> Iterator[Note]:
    yield "The response is linear, with one degree of freedom and a static gain of 1 on the wave elevation."
    yield "It is Gaussian, with independent upcrossings, which overstates the maximum a little at light damping."
    yield RICE


def _rao(keys: Any) -> Iterator[Note]:
    yield "The response is linear in long-crested waves from one heading. It has no slow drift or other second order."
    yield "The RAO's amplitude is linear between its frequencies, zero above the highest, and held below the lowest."
    yield "The response is Gaussian, with independent upcrossings, which errs high for a lightly damped resonance."
    yield RICE


def _own(keys: Any) -> Iterator[Note]:
    yield "The structure, its loads and the waves' spectrum are your simulator's. Longterm has not checked them."
    length = f"{keys.run_hours:g} h" if keys.run_hours else "one whole sea state"
    yield f"Each run gives the extreme of {length}, after any start-up, and runs with other seeds are independent."


def _started(keys: Any) -> Iterator[Note]:
    yield from _own(keys)
    yield "A file that your simulator opens by itself has a hash here only if depends_on names it."


def _table(keys: Any) -> Iterator[Note]:
    yield from _own(keys)
    yield "Every row comes from one and the same model, and no run was kept or dropped for its result."


def _riser(keys: Any) -> Iterator[Note]:
    yield "The riser is an Euler–Bernoulli beam at small angles, under its effective tension."
    order = "of second order" if keys.waves.order == 2 else "linear"
    crests = "short" if keys.waves.spreading else "long"
    yield f"Waves are {order} and {crests}-crested. They do not break, and the current does not change them."
    if keys.waves.order == 2:
        yield Source("Sharma and Dean (1981)", "second-order waves")
    else:
        yield "Linear waves understate the water's speed under steep crests, and so the drag near the surface."
    yield "The load is Morison's, with drag on the velocity of the water relative to the pipe."
    yield _vessel(keys)
    yield "The tensioners' pull follows the vessel's heave." if keys.heave else "The top tension is constant."
    yield "Vortex-induced vibration, torsion, axial stretch and inertia, and friction are left out."
    yield from (note for note in _loads(keys) if keys.waves.order == 1 or "Wheeler" not in str(note))
    if keys.checks:
        yield "Some factors of the code checks were not checked against the codes' own text. Confirm them in yours."


def _cylinder(keys: Any) -> Iterator[Note]:
    yield f"The column is uniform, {'flexible' if keys.natural_period else 'rigid'}, and clamped at the seabed."
    yield "The load is Morison's. There is no diffraction, ringing, slamming or wind, and nothing on top takes a load."
    yield LINEAR_WAVES
    yield from _loads(keys)


def _spar(keys: Any) -> Iterator[Note]:
    yield "The hull is rigid and slender, and moves in surge, heave and pitch, in the plane of the waves."
    yield "Surge and pitch take Morison's load, and heave the undisturbed pressure. Hydrostatics are those at rest."
    yield "Each mooring line is a spring or an elastic catenary, which follows its fairlead with no motion of its own."
    yield "Diffraction, wave drift, vortex-induced motion, gusts, and the lines' own drag and inertia are left out."
    yield LINEAR_WAVES
    yield from _loads(keys)


def _turbine(keys: Any) -> Iterator[Note]:
    yield "The tower is rigid, and moves in the plane of the waves, on one elastic leg that takes no compression."
    yield "The rotor is a steady, level thrust. It has no gusts, no control and no aerodynamic damping."
    yield "The load is Morison's, where the tower stands at each instant. There is no diffraction or slamming."
    yield LINEAR_WAVES
    yield from _loads(keys)


def _flexible(keys: Any) -> Iterator[Note]:
    yield "The line moves in the plane of the waves, with angles of any size, under Morison's load. It does not twist."
    if keys.bending == "hysteretic":
        yield "Where a section has a law of slip, its layers stick and slip. At rest, friction carries no moment."
    else:
        yield f"Bending is linear, with the stiffness of the {keys.bending} regime."
    yield "The top end has the study's forced motion." if keys.forced else _vessel(keys)
    yield "Vortex-induced vibration, friction on the seabed, and contact with the vessel or other lines are left out."
    yield LINEAR_WAVES
    yield from _loads(keys)
    yield Source("Chung and Hulbert (1993)", "the time stepping")


STRUCTURES: dict[str, Callable[[Any], Iterator[Note]]] = {
    "command": _started,
    "crest": _crest,
    "cylinder": _cylinder,
    "external": _table,
    "flexible-riser": _flexible,
    "floating-turbine": _turbine,
    "oscillator": _oscillator,
    "python": _started,
    "rao": _rao,
    "riser": _riser,
    "spar": _spar,
}
