"""What the commands for the extremes of one sea state print."""

from longterm.terminal import table
from longterm.wording import Document, Shown


def show_gumbel(fit: Document) -> None:
    shown = Shown("")
    rows = [(name.capitalize(), shown.estimate(fit[name])) for name in ("location", "scale")]
    rows += [(f"Percentile {100 * float(p):g}%", shown.estimate(value)) for p, value in fit["percentiles"].items()]
    for name, test in zip(("Kolmogorov-Smirnov", "Anderson-Darling"), fit["goodness_of_fit"].values(), strict=True):
        rows.append((name, f"{test['statistic']:.3f}, p = {test['p_value']:.3f}"))
    interval = f"{fit['method']} ({100 * fit['confidence']:g}% {fit['interval']} interval)"
    table([f"{fit['column']}: {fit['count']} maxima", interval], rows)
