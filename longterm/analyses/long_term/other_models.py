"""Other joint models of a record, which show what the choice among them does to a design value."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, get_args

from environment.climate import Climate
from environment.errors import InputError
from environment.fit.hs import HsFamily
from environment.fit.joint import fit_joint
from longterm.analyses.site.analysis import Site
from longterm.study.loading import Study


def other_climates(study: Study, site: Site) -> dict[str, Climate]:
    """Each differs from the study's in the model of Hs or in that of the period. One that fits badly is left out."""
    if site.evidence is None:
        return {}
    chosen = study.environment.fit.model_dump()
    changes = [("hs", family) for family in get_args(HsFamily) if chosen["period"] != "pca"]
    climates = {}
    for key, family in (*changes, ("period", "flexible"), ("period", "lognormal")):
        if family != chosen[key]:
            with suppress(InputError):
                options: dict[str, Any] = chosen | {key: family}
                fit = fit_joint(site.evidence.sample, **options, resamples=0)
                if not fit.warnings:
                    climates[f"fit.{key} = {family}"] = replace(site.climate, joint=fit.model, resamples=())
    return climates
