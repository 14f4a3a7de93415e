"""The figures of docs/validation/theses.md: Longterm on the risers of Dashtizadeh (2014) and Stange (2012).

python benchmarks/theses.py
"""

import tomllib
from collections import Counter
from copy import deepcopy

import numpy as np

import longterm
from environment.sea_states import SeaStates
from longterm.examples import FOLDER
from longterm.study.loading import load_study

SCREENED = ((11.8, 16.1), (11.3, 14.4), (11.3, 17.3), (10.6, 13.1), (10.6, 17.7))
HOURS = {(2, 9): 32, (2, 10): 42, (4, 10): 42, (2, 12): 27, (4, 12): 72, (6, 12): 63}  # measured, by Hs and Tp
CURVE = {"angle_deg": [1.5, 3, 10], "moment": [117.9e3, 193.87e3, 459.7e3]}
HINGE_Z, PER_DEGREE = 24.759, 15e3
STACK = ((10.1, 9470, 2.649), (9.259, 11270, 2.649), (3, 5333, 1.1772), (2, 12000, 0.632), (5.1, 12000, 0.752))


def example(name, **keys):
    study = tomllib.loads((FOLDER / name / "study.toml").read_text(encoding="utf-8"))
    study["response"]["vessel"]["rao"] = FOLDER / name / "semi_rao.csv"
    study["response"] |= keys
    return study


def as_deck(**keys):
    """With the stack and heave, and with the upper joint, as a short soft section, under a pinned inner barrel."""
    stack = [
        {"length": length, "mass": mass, "external_area": area, "bending_stiffness": 1e11, "diameter": 0}
        for length, mass, area in STACK
    ]
    study = example("drilling-riser", upper_joint={}, heave={"stroke_limit": 9}, stack={"sections": stack}, **keys)
    sections = study["response"]["sections"]
    barrel = sections.pop()
    sections[-1]["length"] -= 0.05
    sections += [
        barrel | {"length": 0.1, "bending_stiffness": 0.1 * np.degrees(PER_DEGREE)},
        barrel | {"length": 8.191},
    ]
    return study


def summaries(study, hs, tp, summarise, *, runs, duration):
    source = load_study(study).structure(duration=duration).series
    made = source.histories(SeaStates(np.full(runs, float(hs)), np.full(runs, float(tp))), np.arange(runs), summarise)
    return [summary for _, summary in made]


def show(label, values):
    print(f"{label:<44}", *(f"{name} {value:.4g};" for name, value in values.items()), flush=True)


def mean(rows):
    return {name: np.mean([row[name] for row in rows]) for name in rows[0]}


def storm_figures(series):
    moments, is_deck = series["resultant_moment"], "stroke" in series
    z = np.array([place.z for place in moments.places])
    peaks = np.array([moments.at(at).max() for at in range(len(z))]) / 1e3
    on_riser, lower = peaks * (z > -102.541), np.abs(series["lower_angle_x_deg"].at(0))
    upper = np.abs(series["upper_angle_x_deg"].at(0))
    figures = {"moment": on_riser.max(), "at z": z[on_riser.argmax()], "at the pup": np.interp(11.759, z, peaks)}
    if is_deck:
        upper, tension = moments.at(np.abs(z - HINGE_Z).argmin()) / PER_DEGREE, series["tension"]
        figures["BOP moment"], figures["BOP tension"] = peaks[0], tension.at(0).min() / 1e3
        figures["least tension"] = tension.at(np.searchsorted(z, -102.541)).min() / 1e3
        figures["most tension"] = tension.at(np.abs(z - 11.758).argmin()).max() / 1e3
    return figures | {
        "lower": lower.max(),
        "median": np.median(lower),
        "upper": upper.max(),
        "its median": np.median(upper),
    }


def dashtizadeh():
    def storm(label, study, state=SCREENED[0]):
        rows = summaries(study, *state, storm_figures, runs=256, duration=1080)
        moments = [row["moment"] for row in rows]
        show(label, mean(rows) | {"sd": np.std(moments, ddof=1), "90%": np.quantile(moments, 0.9)})

    for name, make in (("example", lambda **keys: example("drilling-riser", **keys)), ("deck", as_deck)):
        show(f"{name}, static", longterm.inspect(make())["static"])
        for state in SCREENED:
            storm(f"{name}, {state}", make(), state)
        for offset in (5, 10, 13):
            storm(f"{name}, offset {offset}", make(offset=offset))
        for tension in (860.49e3, 926.68e3):
            study = make()
            study["response"]["tensioners"]["line_tension"] = tension
            storm(f"{name}, line tension {tension:g}", study)
    storm("example, second order", example("drilling-riser", waves={"order": 2}))
    results = longterm.run(example("drilling-riser") | {"analysis": {"return_periods": 1, "max_runs": 8000}}).to_dict()
    (level,) = results["responses"]["moment"]["levels"]
    print("1-year moment", level["long_term"], level["contour"])


def code_checks():
    study, (hs, tp) = as_deck(checks={"dnv": {}}), SCREENED[0]
    pipe = study["response"]["sections"][0]
    pipe["pipe"], mud = "main", pipe.pop("contents_density")
    study["response"]["pipes"] = {
        "main": {"inner_diameter": 0.495, "wall": 0.037, "contents_density": mud, "grade": "X80"}
    }
    sea = {"hs": hs, "tp": tp, "duration": 1080, "seeds": 256, "percentiles": [0.5]}
    for row in longterm.sweep(study, {"response.tensioners.line_tension": [860.49e3, 926.68e3, 992.87e3]}, **sea)[
        "rows"
    ]:
        print(row["values"], next(each["value"] for each in row["results"] if each["response"] == "utilisation"))
    solve = {"solve": {"response.pipes.main.wall": (0.02, 0.08)}, "limits": {"utilisation": 1}}
    for row in longterm.sweep(study, {"response.pipes.main.grade": ["X65", "X80", "X100"]}, **solve, **sea)["rows"]:
        print(row["values"], [(each["value"], each["interval"]) for each in row["solution"]["crossings"]])


def angle_figures(series):
    least, most = np.linalg.eigvalsh(np.cov([series[f"lower_angle_{axis}_deg"].at(0) for axis in "xy"]))
    cycles = longterm.rainflow(series["lower_angle_x_deg"].at(0))
    damage = cycles.counts @ np.minimum(cycles.ranges**2.9939 / 10**7.3369, cycles.ranges**5.0238 / 10**8.265)
    return {"sd": np.sqrt(most), "least over most": np.sqrt(max(least, 0) / most), "damage an hour": damage}


def stange():
    def sea(label, study, hs=4, tp=10):
        show(label, figures := mean(summaries(study, hs, tp, angle_figures, runs=16, duration=3600)))
        return figures["damage an hour"]

    plain = example("riser-fatigue")
    print("periods", np.round(longterm.inspect(plain)["periods"][:6], 2))
    damage = Counter()
    for (hs, tp), hours in HOURS.items():
        spread, jonswap = {"waves": {"spreading": hs}}, deepcopy(plain)
        jonswap["environment"]["spectrum"] = "jonswap"
        models = {
            "JONSWAP": jonswap,
            "Torsethaugen": plain,
            "nonlinear joint": example("riser-fatigue", lower_joint=CURVE),
            "spread": example("riser-fatigue", **spread),
            "both": example("riser-fatigue", lower_joint=CURVE, **spread),
        }
        damage.update({name: hours * sea(f"{hs}, {tp}, {name}", study, hs, tp) for name, study in models.items()})
    show("damage in the measured hours", damage)
    for heading in (30, 60, 90):
        study = deepcopy(plain)
        study["response"]["vessel"]["heading_deg"] = heading
        sea(f"heading {heading}", study)
    for direction in (0, 90):
        for speed in (0.14, 0.28, 0.42, 0.56, 0.7, 0.84):
            study = deepcopy(plain)
            study["environment"]["current"] = {"z": 0, "speed": speed, "direction_deg": direction}
            sea(f"current {speed} towards {direction}", study)
        for offset in (9, 18, 27):
            keys = {"lower_joint": CURVE, "offset": offset, "offset_direction_deg": direction}
            sea(f"offset {offset} towards {direction}", example("riser-fatigue", **keys))


if __name__ == "__main__":
    stange()
    dashtizadeh()
    code_checks()
