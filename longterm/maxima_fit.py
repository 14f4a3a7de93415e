"""The Gumbel fit to a file of maxima."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from environment.errors import InputError
from longterm import documents
from longterm.maxima_file import read_maxima
from reliability.gumbel_fit import fit_gumbel

DOUBTFUL_FIT = 0.01


def fit_file(path: Path, column: str | None, percentiles: Sequence[float], options: dict[str, Any]) -> dict[str, Any]:
    """`options` are those of `fit_gumbel`."""
    maxima = read_maxima(path, column=column)
    try:
        fit = fit_gumbel(maxima.values, **options)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    warnings = []
    if fit.anderson_darling.p_value < DOUBTFUL_FIT:
        warnings.append(
            "these maxima do not look Gumbel, so the percentiles and their intervals are in doubt. Check that all come "
            "from one sea state and one length of run."
        )
    document = documents.gumbel(fit, percentiles)
    return {**document, "column": maxima.name, "interval": options["interval"], "warnings": warnings}
