"""Results as plain data, in the form that `--json` prints.

A minimum was analysed as the maximum of its negative. `sign` is then −1, and turns it back.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from longterm.output.wording import Document
from reliability.design_methods.comparison import MethodComparison, Unavailable
from reliability.design_methods.corrections import Correction
from reliability.design_methods.design_storm import DesignStorm
from reliability.design_methods.design_wave import DesignWave
from reliability.estimate import Estimate
from reliability.extremes.gumbel_fit import GumbelFit
from reliability.long_term.uncertainty import Sources
from reliability.results import LevelResult, ResponseResult, StateResult
from reliability.settings import Settings

USUAL_PRECISION = 0.02
MORE_RUNS = (2, 4)  # times as many


def estimate(number: Estimate | None, sign: float = 1.0) -> Document:
    if number is None:
        return {"value": None, "interval": None}
    number = number.times(sign) if sign < 0 else number
    return {"value": number.value, "interval": list(number.interval) if number.interval else None}


def gumbel(fit: GumbelFit, sign: float, fractions: Sequence[float] = ()) -> Document:
    return {
        "count": len(fit.maxima),
        "method": fit.method,
        "confidence": fit.confidence,
        "location": estimate(fit.location, sign),
        "scale": estimate(fit.scale),
        "percentiles": by_fraction({fraction: fit.percentile(fraction) for fraction in fractions}, sign),
        "goodness_of_fit": {
            "kolmogorov_smirnov": asdict(fit.kolmogorov_smirnov),
            "anderson_darling": asdict(fit.anderson_darling),
        },
    }


def response(result: ResponseResult, unit: str, sign: float, settings: Settings) -> Document:
    x, q = (result.curve[0] * sign, result.curve[1]) if result.curve else ((), ())
    return {
        "unit": unit,
        "extreme": "maximum" if sign > 0 else "minimum",
        "levels": [_level(level, sign, settings) for level in result.levels],
        "curve": {"value": [*map(float, x)], "q": [*map(float, q)]},
        "bend": estimate(result.bend),
        "sea_states": [_state(state, sign) for state in result.states],
    }


def _level(result: LevelResult, sign: float, settings: Settings) -> Document:
    comparison, shares, fit = result.comparison, result.contributions, None
    if result.fit:
        fit = gumbel(result.fit, sign)
        del fit["percentiles"]
    return {
        **asdict(result.level),
        "hs": result.hs,
        "long_term": estimate(comparison.long_term, sign),
        "contour": {
            "worst": result.worst.as_dict() if result.worst else None,
            "median": estimate(comparison.median, sign),
            "percentiles": by_fraction(comparison.percentiles, sign),
            "equivalent_percentile": estimate(comparison.equivalent_percentile),
            "factor": estimate(comparison.factor),
            "gumbel": fit,
        },
        "contributions": shares
        and {
            name: dict(zip(("0.05", "0.5", "0.95"), points.tolist(), strict=True))
            for name, points in (("hs", shares.hs_points), ("tp", shares.tp_points))
        },
        "methods": {name: _method(value, comparison.long_term, sign) for name, value in result.methods.items()},
        "corrections": {name: _correction(each, sign) for name, each in result.corrections.items()},
        "uncertainty": result.sources and _sources(result.sources, sign, settings.precision or USUAL_PRECISION),
        "design_storm": result.storm and _storm(result.storm, sign, settings),
        "design_wave": result.wave and _wave(result.wave, sign),
    }


def _against_long_term(compared: MethodComparison | None, sign: float) -> Document:
    value, ratio, error = (compared.value, compared.ratio, compared.error) if compared else (None, None, None)
    return {**estimate(value, sign), "ratio": estimate(ratio), "error": estimate(error)}


def _storm(storm: DesignStorm | Unavailable, sign: float, settings: Settings) -> Document:
    """A method that gives no value keeps its keys, and has a reason."""
    known = storm if isinstance(storm, DesignStorm) else None
    percentiles = {str(fraction): known.percentiles[fraction] if known else None for fraction in settings.percentiles}
    return {
        "reason": storm.reason if isinstance(storm, Unavailable) else None,
        "worst": known and known.worst.as_dict(),
        "tp_band": known and list(known.band),
        "median": _against_long_term(known.median if known else None, sign),
        "expected": _against_long_term(known.expected if known else None, sign),
        "percentiles": {fraction: _against_long_term(each, sign) for fraction, each in percentiles.items()},
    }


def _wave(wave: DesignWave | Unavailable, sign: float) -> Document:
    known = wave if isinstance(wave, DesignWave) else None
    return {
        "reason": wave.reason if isinstance(wave, Unavailable) else None,
        **_against_long_term(known.response if known else None, sign),
        "height": estimate(known.height if known else None),
        "height_rule": known and known.rule,
        "theory": known and known.theory,
        "period": known and known.period,
        "period_band": list(known.band) if known else None,
        "tried": known and {"period": [*known.tried], "value": [sign * value for value in known.tried.values()]},
    }


def by_fraction(values: Mapping[float, Estimate | None], sign: float) -> Document:
    return {str(fraction): estimate(value, sign) for fraction, value in values.items()}


def _state(result: StateResult, sign: float) -> Document:
    numbers = {"return_period": result.return_period, "runs": result.runs, "mean": sign * result.mean}
    return {**result.state.as_dict(), **numbers, "percentiles": by_fraction(result.percentiles, sign)}


def _method(value: Estimate | None, long_term: Estimate | None, sign: float) -> Document:
    x = long_term.value if long_term else 0.0
    return {**estimate(value, sign), "error": (value.value - x) / abs(x) if value and x else None}


def _correction(correction: Correction, sign: float) -> Document:
    return {
        "setting": correction.setting,
        **estimate(correction.value, sign),
        "error": estimate(correction.error),
        "matching_setting": correction.matching,
    }


def _sources(sources: Sources, sign: float, precision: float) -> Document:
    counts = [times * sources.run_count for times in MORE_RUNS if sources.runs]
    return {
        "runs": sources.runs,
        "record": sources.record,
        "model": sources.model,
        "largest": sources.largest,
        "models": {name: sign * value for name, value in sources.models.items()},
        "more_runs": [{"runs": count, "half_width": sources.after(count)} for count in counts],
        "precision": precision,
        "runs_needed": sources.runs_needed(precision),
    }
