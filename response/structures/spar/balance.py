"""The draft and the mass at which a spar floats with all its lines, in still water."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from environment.common.constants import GRAVITY
from environment.errors import InputError
from response.loads.mooring.system import CatenaryMooring, Mooring
from response.structures.spar.hull import Hull
from response.structures.spar.structure import Spar


def moored_at(spar: Spar, draft: float) -> Mooring:
    return replace(spar.mooring, fairlead_z=spar.mooring.fairlead_z - draft)


def pull_at(spar: Spar, draft: float) -> float:
    """The lines' downward pull, in kg."""
    return float(-moored_at(spar, draft).loads(np.zeros(6))[2] / GRAVITY)


def balance(spar: Spar, depth: float) -> tuple[float, float]:
    """The draft and the mass. A mass that is given is kept, and the draft follows from it."""
    if spar.mass is None:
        assert spar.draft
        return spar.draft, _mass(spar, spar.draft, depth)
    free = _draft(spar, spar.mass, depth, is_moored=False)
    try:
        draft = _draft(spar, spar.mass, depth, is_moored=True)
    except InputError:
        _require_long_lines(spar, free)  # the likelier reason why the lines pull it under
        raise
    _require_long_lines(spar, draft)
    return draft, spar.mass


def _mass(spar: Spar, draft: float, depth: float) -> float:
    if draft >= spar.height:
        raise InputError(
            f"the spar would sink: its draft of {draft:g} m leaves none of its {spar.height:g} m of sections above "
            "water. Lessen the draft, or lengthen the sections up to the deck."
        )
    if draft >= depth:
        raise InputError(
            f"the hull reaches the seabed: its draft is {draft:g} m in {depth:g} m. Check draft and depth."
        )
    _require_long_lines(spar, draft)
    displacement, pull = Hull(spar, draft).displacement, pull_at(spar, draft)
    if pull >= displacement:
        raise InputError(
            f"the spar would sink: its lines pull down with {pull:.4g} kg, and it displaces {displacement:.4g} kg. "
            "Slacken or lighten the lines, or widen the hull."
        )
    return displacement - pull


def _draft(spar: Spar, mass: float, depth: float, *, is_moored: bool) -> float:
    def lift(draft: float) -> float:
        return Hull(spar, draft).displacement - mass - (pull_at(spar, draft) if is_moored else 0.0)

    deepest = min(spar.height, depth)
    if (spare := lift(deepest)) > 0:
        return float(brentq(lift, 0.0, deepest, xtol=1e-12))
    displacement = Hull(spar, deepest).displacement
    load = f"its mass{' and the pull of its lines' * is_moored}, {displacement - spare:.4g} kg"
    if depth < spar.height:
        raise InputError(
            f"the hull reaches the seabed: in {depth:g} m of water it displaces at most {displacement:.4g} kg, less "
            f"than {load}. Check the mass and the depth."
        )
    raise InputError(
        f"the spar would sink: wholly under water it displaces {displacement:.4g} kg, less than {load}. Lessen the "
        "mass, or make the sections longer or wider."
    )


def _require_long_lines(spar: Spar, draft: float) -> None:
    mooring = moored_at(spar, draft)
    if isinstance(mooring, CatenaryMooring) and mooring.chord > mooring.line.longest:
        raise InputError(
            f"the mooring lines are too short to reach: they are {mooring.line.length:g} m long, and each anchor is "
            f"{mooring.chord:.1f} m from its fairlead. Lengthen mooring.sections, or lessen mooring.anchor_radius."
        )
