"""The report's tables of a response. Each has a header and a row for each level, or is empty."""

from collections.abc import Callable, Sequence

from longterm.analyses.long_term.view import responses as response_wording
from longterm.analyses.site.view import Rows
from longterm.output.wording import Document, Shown, level_name, level_rows

GUMBEL_METHODS = {"moments": "moments", "ml": "likelihood", "pwm": "weighted moments"}


def _by_level(response: Document, cells: Callable[[Document, Shown], dict[str, str]]) -> Rows:
    shown = Shown.for_response(response)
    found = [(level_name(level), row) for level in response["levels"] if (row := cells(level, shown))]
    headings = list(dict.fromkeys(heading for _, row in found for heading in row))
    return [["Level", *headings], *([name, *(row.get(each, "") for each in headings)] for name, row in found)] * bool(
        found
    )


def _summary(response: Document, starts: Sequence[str]) -> Rows:
    """The cells of the terminal's summary whose headings start so."""

    def cells(level: Document, shown: Shown) -> dict[str, str]:
        rows = level_rows(level, shown).items()
        return {heading: cell for heading, cell in rows if heading.startswith(tuple(starts)) and cell != "none"}

    return _by_level(response, cells)


def _gumbel(level: Document, shown: Shown) -> dict[str, str]:
    if not (fit := level["contour"]["gumbel"]):
        return {}
    p_value = fit["goodness_of_fit"]["anderson_darling"]["p_value"]
    return {
        "Runs there": f"{fit['count']:,}",
        "Gumbel fit by": GUMBEL_METHODS.get(fit["method"], "least squares"),
        "Location": shown.estimate(fit["location"]),
        "Scale": shown.estimate(fit["scale"]),
        "Anderson–Darling p": f"{p_value:.2f}" if p_value >= 0.01 else "under 0.01",
    }


def _models(level: Document, shown: Shown) -> dict[str, str]:
    return {f"With {name}": shown.number(x) for name, x in (level["uncertainty"] or {}).get("models", {}).items()}


def tables(response: Document) -> dict[str, Rows]:
    return {
        "worst": _summary(response, ["Worst", "Marginal"]),
        "states": response_wording.state_rows(response, Shown.for_response(response), intervals=True),
        "percentiles": _summary(response, ["Contour"]),
        "gumbel": _by_level(response, _gumbel),
        "long_term": _summary(response, ["Long-term", "Matching", "Factor"]),
        "contributions": _summary(response, ["90% of"]),
        "sources": _by_level(response, response_wording.source_rows),
        "models": _by_level(response, _models),
    }
