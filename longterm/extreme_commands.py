"""The commands for the extremes of one sea state. Each imports what it needs, so that help comes quickly."""

from pathlib import Path
from typing import Annotated

import typer

from longterm import extreme_terminal, terminal
from longterm.command_options import Json, option

app = typer.Typer()


@app.command()
def gumbel(
    file: Annotated[Path, typer.Argument(help="A column of maxima, one for each run.")],
    percentile: Annotated[list[float] | None, option("P", "A fraction; 0.9 by default. Repeat it for more.")] = None,
    method: Annotated[str, option("M", "moments, ml, lsq, lsq-y or pwm.")] = "moments",
    interval: Annotated[str, option("KIND", "pivot, which is exact, or monte-carlo.")] = "pivot",
    confidence: Annotated[float, option("C", "The intervals' confidence, as a fraction.")] = 0.95,
    column: Annotated[str | None, option("NAME", "The column's name or number, if there are several.")] = None,
    seed: Annotated[int, typer.Option(metavar="N", min=0, help="For the intervals and the tests of fit.")] = 1,
    as_json: Json = False,
) -> None:
    """Fit a Gumbel distribution to maxima, with intervals."""
    from longterm.maxima_fit import fit_file

    options = {"method": method, "interval": interval, "confidence": confidence, "seed": seed}
    terminal.answer(fit_file(file, column, percentile or [0.9], options), extreme_terminal.show_gumbel, as_json=as_json)
