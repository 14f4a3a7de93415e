"""Rebuilds the percentile atlas in docs/validation/: atlas.csv, atlas.png, and the table in atlas.md.

Each structure is its example, moved to three sites. Runs are kept in the folder given, so a stopped build goes on.
"""

import argparse
import os
import re
import tomllib
from contextlib import chdir
from pathlib import Path

import pandas as pd

import longterm
from longterm.examples import FOLDER
from longterm.output.figures.style import BLUE, GREEN, RED

DOCS = Path(__file__).resolve().parents[1] / "docs" / "validation"
LEVELS, CUSTOMARY = (1e-2, 1e-4), 90
STRUCTURES = ("crest", "oscillator", "cylinder", "drilling-riser", "spar", "floating-turbine", "flexible-riser")
OSCILLATOR = {"kind": "oscillator", "natural_period": 8.0, "damping_ratio": 0.05}
SITES = {
    "North Sea": {
        "hs": {"scale": 1.9536, "shape": 1.255, "location": 0.5026},
        "period": {"kind": "tp", "log_mean": [1.557, 0.403, 0.408], "log_variance": [0.005, 0.137, 0.454]},
    },
    "Maine": {
        "hs": {"distribution": "exponentiated-weibull", "scale": 0.206936, "shape": 0.684446, "exponent": 7.786426},
        "period": {"kind": "tz", "median": [3.619295, 5.767279], "log_sd_hyperbolic": [0.0, 0.32394, 0.404156]},
    },
    "Gulf of Mexico": {
        "hs": {"distribution": "exponentiated-weibull", "scale": 0.226895, "shape": 0.697298, "exponent": 9.846094},
        "period": {"kind": "tz", "median": [2.714222, 6.511395], "log_sd_hyperbolic": [0.01087, 0.146866, 0.235716]},
    },
}


def rows_of(structure, site, *, store=None, jobs=None):
    example = FOLDER / ("crest" if structure == "oscillator" else structure)
    study = tomllib.loads((example / "study.toml").read_text(encoding="utf-8"))
    study["environment"] |= SITES[site]
    study["analysis"]["q"] = list(LEVELS)
    if structure == "oscillator":
        study["response"] = OSCILLATOR
    with chdir(example):
        found = longterm.run(study, store=store, jobs=jobs).to_dict()
    for warning in found["warnings"]:
        print(f"{structure}, {site}: {warning}", flush=True)
    for name, response in found["responses"].items():
        for level in response["levels"]:
            contour, place = level["contour"], {"structure": structure, "response": name, "site": site, "q": level["q"]}
            percentile = contour["equivalent_percentile"]
            low, high = percentile["interval"] or (None, None)
            yield place | {
                "percentile": percentile["value"],
                "low": low,
                "high": high,
                "factor": contour["factor"]["value"],
                "long_term": level["long_term"]["value"],
                "unit": response["unit"],
                "hs": level["hs"],
                "worst_hs": contour["worst"]["hs"],
                "worst_tp": contour["worst"]["tp"],
                "runs": found["runs"],
            }


def cell(row):
    def percent(share):
        return f"{100 * share:.0f}" if share < 0.99 else f"{100 * share:.1f}" if share < 0.9995 else ">99.9"

    text = percent(row.percentile) + ("" if pd.isna(row.low) else f" ({percent(row.low)}–{percent(row.high)})")
    least = row.percentile if pd.isna(row.low) else row.low
    return f"**{text}**" if 100 * least > CUSTOMARY else text


def table(atlas):
    columns = [(site, q) for q in LEVELS for site in SITES]
    lines = [["Structure", "Response", *(f"{site}, {q:.0e}".replace("e-0", "e-") for site, q in columns)], ["---"] * 8]
    for (structure, response), rows in atlas.groupby(["structure", "response"], sort=False):
        cells = {(row.site, row.q): cell(row) for row in rows.itertuples()}
        lines.append([structure, f"`{response}`", *(cells[column] for column in columns)])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def figure(atlas):
    from matplotlib.figure import Figure

    places = atlas.groupby(["structure", "response"], sort=False).ngroup()
    names = (atlas.structure + ": " + atlas.response).unique()
    drawn = Figure(figsize=(9.5, 1.2 + 0.36 * len(names)), layout="constrained")
    for ax, q in zip(drawn.subplots(1, 2, sharex=True, sharey=True), LEVELS, strict=True):
        ax.axvline(CUSTOMARY, color="0.4", linestyle="--", linewidth=1, label="Customary")
        for shift, site, colour, marker in zip((-0.25, 0, 0.25), SITES, (BLUE, RED, GREEN), "osD", strict=True):
            rows = atlas[(atlas.q == q) & (atlas.site == site)]
            ax.hlines(places[rows.index] + shift, 100 * rows.low, 100 * rows.high, color=colour, linewidth=1.2)
            ax.plot(100 * rows.percentile, places[rows.index] + shift, marker, color=colour, markersize=4, label=site)
        for place in range(len(names) - 1):
            ax.axhline(place + 0.5, color="0.92", linewidth=0.6, zorder=0)
        ax.set(title=f"q = {q:g}", xlabel="Matching percentile", ylim=(len(names) - 0.5, -0.5))
        ax.set_yticks(range(len(names)), names)
    drawn.legend(*ax.get_legend_handles_labels(), loc="outside upper right", ncols=4, frameon=False)
    return drawn


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=Path("longterm-atlas"))
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--only", nargs="+", choices=STRUCTURES, default=STRUCTURES, help="keep the others' rows")
    given = parser.parse_args()
    rows = [
        row
        for structure in given.only
        for site in SITES
        for row in rows_of(structure, site, store=given.folder.absolute() / structure / site, jobs=given.jobs)
    ]
    if set(given.only) != set(STRUCTURES):
        earlier = pd.read_csv(DOCS / "atlas.csv").to_dict("records")
        rows += [row for row in earlier if row["structure"] not in given.only]
    rows.sort(key=lambda row: STRUCTURES.index(row["structure"]))
    pd.DataFrame(rows).to_csv(DOCS / "atlas.csv", index=False, float_format="%.5g", lineterminator="\n")
    atlas, page = pd.read_csv(DOCS / "atlas.csv"), DOCS / "atlas.md"
    figure(atlas).savefig(DOCS / "atlas.png", dpi=110)
    text = re.sub(r"\| Structure \|.*?\n(?!\|)", lambda _: table(atlas), page.read_text(encoding="utf-8"), flags=re.S)
    page.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
