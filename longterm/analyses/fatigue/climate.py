"""From a study to the sea states that its structure meets, and the time that it spends in them."""

from dataclasses import dataclass

import numpy as np

from environment.errors import InputError
from environment.io.scatter import ScatterTable
from environment.models.checks import YEARLY_U, require_plausible
from longterm.analyses.site.analysis import Site, site_of
from longterm.study.fatigue.block_keys import YEAR, BlockKeys
from longterm.study.fatigue.keys import FatigueKeys
from longterm.study.loading import Study
from reliability.fatigue.states import States, states_of_model, states_of_table

RESAMPLES, RESAMPLE_STEP = 200, 0.25


@dataclass(frozen=True, kw_only=True)
class Exposure:
    source: Site | ScatterTable | list[BlockKeys]  # a joint model; or a table or a list, which is taken as it is
    states: States
    seconds: float  # in a year, those above the operating limit included
    max_hs: float | None
    variants: list[States]  # of the fitted model and then of each refit, all on a coarse lattice; or none

    @property
    def table(self) -> ScatterTable | None:
        return self.source if isinstance(self.source, ScatterTable) else None

    @property
    def blocks(self) -> list[BlockKeys]:
        return self.source if isinstance(self.source, list) else []


def exposure_of(study: Study, keys: FatigueKeys) -> Exposure:
    if blocks := keys.sea_states:
        hs, tp, shares = np.array([(*each.size, each.share) for each in blocks]).T
        states = States(hs=hs, tp=tp, period=tp, probability=shares, at_edge=np.zeros(len(blocks), bool))
        return Exposure(source=blocks, states=states, seconds=YEAR * keys.exposure, max_hs=None, variants=[])
    environment, source = study.environment, _source(study, keys)
    variants = []
    if isinstance(source, ScatterTable):
        states = states_of_table(source, environment.build_spectrum(), keys.max_hs)
        yearly = environment.yearly_states
    else:
        climate = source.climate
        states = states_of_model(climate, keys.max_hs)
        yearly = climate.states_per_year
        if refits := list(map(climate.variant, range(len(climate.resamples)))):
            variants = [states_of_model(each, keys.max_hs, RESAMPLE_STEP) for each in (climate, *refits)]
    if states.probability.sum() < 1e-3:
        raise InputError(
            f"{study.name}: fatigue.max_hs: the sea is hardly ever below Hs {keys.max_hs:g} m. Raise the limit."
        )
    seconds = yearly * environment.state_hours * 3600 * keys.exposure
    return Exposure(source=source, states=states, seconds=seconds, max_hs=keys.max_hs, variants=variants)


def _source(study: Study, keys: FatigueKeys) -> Site | ScatterTable:
    environment = study.environment
    with study.blame("environment.records" if environment.records else "environment"):
        read = environment.read_records(study.folder)
        if isinstance(read, ScatterTable) and not keys.fit_table:
            if unused := environment.given("months", "sector_deg"):
                raise InputError(f"a scatter table has no months or directions. Remove {unused[0]}, or give a record.")
            return read
        site = site_of(study, read, environment.part, (), methods=(), resamples=RESAMPLES)
        fix = "Check its parameters and their order, or the record's units."
        require_plausible(site.climate.joint, YEARLY_U, when="about once a year", fix=fix)
        return site
