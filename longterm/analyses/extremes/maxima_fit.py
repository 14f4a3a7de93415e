"""The Gumbel fit to a file of maxima or minima, and a GEV fit to compare."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from environment.diagnostics import Diagnostic, as_keys
from environment.errors import InputError
from longterm.analyses.extremes.maxima_file import read_maxima
from longterm.analyses.extremes.seeds import Target
from longterm.analyses.extremes.terms import Lengths, Side, require_percentiles
from longterm.output import documents, utilisation
from longterm.output.wording import Document, Shown
from reliability.extremes.comparison import Request, answer
from reliability.extremes.gev import fit_gev
from reliability.extremes.gumbel_fit import POOR_FIT, GumbelFit, check_conversion, fit_gumbel
from reliability.extremes.tail import TailFit, Unsuited


def fit_file(
    path: Path,
    column: str | None,
    percentiles: Sequence[float],
    options: dict[str, Any],
    *,
    side: Side,
    lengths: Lengths,
    precision: float | None = None,
) -> Document:
    """The document of `longterm gumbel`. `options` are those of `fit_gumbel`."""
    maxima = read_maxima(path, column=column)
    request = Request(
        duration=lengths.ratio,
        percentiles=require_percentiles(percentiles),
        confidence=options["confidence"],
        seed=options["seed"],
    )
    try:
        fit = fit_gumbel(side.sign * maxima.values, **options)
    except InputError as error:
        raise InputError(f"{path}: {str(error).replace('maxima', side.name)}") from None
    document = {**documents.gumbel(fit.over(lengths.ratio), side.sign, percentiles), "column": maxima.name}
    document |= {"interval": options["interval"], "extreme": side.name, **lengths.document()}
    is_poor = fit.is_poor
    try:
        gev = fit_gev(fit.maxima, seed=request.seed)
        document |= {"gev": _gev(gev, request, side), "left_out": {}}
        is_poor = is_poor or _has_shape(gev)
    except Unsuited as reason:
        document |= {"gev": None, "left_out": {"gev": str(reason)}}
    document |= {"precision": precision, "seeds_needed": _seeds(fit, request, precision)}
    found = utilisation.of_percentiles(maxima.name, "", document["percentiles"])
    failed = utilisation.check_utilisations(utilisation.worst(found))
    return document | as_keys([*failed, *check_gumbel(document, is_poor=is_poor), *check_conversion(lengths.ratio)])


def _gev(fit: TailFit, request: Request, side: Side) -> Document:
    return {
        "shape": documents.estimate(fit.shape(request.confidence)),
        "percentiles": documents.by_fraction(answer(fit, request).percentiles, side.sign),
    }


def _has_shape(gev: TailFit) -> bool:
    low, high = gev.shape(1 - POOR_FIT).bounds
    return not low <= 0 <= high


def _seeds(fit: GumbelFit, request: Request, precision: float | None) -> Document | None:
    if precision is None:
        return None
    target = Target(
        precision=precision,
        percentiles=request.percentiles,
        ratio=request.duration,
        method=fit.method,
        confidence=fit.confidence,
        seed=request.seed,
    )
    return target.seeds(fit.distribution, fit.draws)


def check_gumbel(document: Document, *, is_poor: bool) -> Iterator[Diagnostic]:
    if not is_poor:
        return
    effect, shown = "", Shown("")
    if gev := document["gev"]:
        top = max(document["percentiles"], key=float)
        effect = (
            f"A GEV fit, of shape {gev['shape']['value']:+.2f}, puts the {100 * float(top):g}% level at "
            f"{shown.estimate(gev['percentiles'][top])} in place of {shown.estimate(document['percentiles'][top])}. "
        )
    yield Diagnostic(
        "not-gumbel",
        f"these {document['extreme']} do not look Gumbel, so the percentiles and their intervals are in doubt. "
        f"{effect}Check that all come from one sea state and one length of run.",
    )
