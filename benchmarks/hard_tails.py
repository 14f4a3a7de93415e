"""The bias of `longterm.run` on tails heavier than Gumbel, and how many of its intervals hold the truth.

python benchmarks/hard_tails.py [--runs 2000 300 8000] [--repeats 8]
"""

import argparse
import json
from pathlib import Path

import numpy as np
import pandas as pd

import longterm

REFERENCE = json.loads((Path(__file__).parents[1] / "tests/reference/hard_tails.json").read_text(encoding="utf-8"))


def trial(case: dict, runs: int, seed: int) -> pd.DataFrame:
    """One study of a case, with a row for each level. Errors are in percent."""
    module = {}
    exec(case["source"], module)
    levels = pd.DataFrame(case["levels"])
    study = {
        "environment": REFERENCE["environment"],
        "response": {"kind": "python", "function": module["maximum"]},
        "analysis": {"q": levels.q.tolist(), "max_runs": runs, "seed": seed},
    }
    results = longterm.run(study, jobs=1)
    found, truth = results.table(), levels.long_term
    return pd.DataFrame(
        {
            "q": levels.q,
            "error": 100 * (found.long_term / truth - 1),
            "held": truth.between(found.long_term_low, found.long_term_high),
            "percentile": levels.percentile.between(found.equivalent_percentile_low, found.equivalent_percentile_high),
            "warned": any("heavier tail" in warning for warning in results.warnings),
            "quiet": not results.warnings,
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, nargs="+", default=[2000, 300, 8000])
    parser.add_argument("--repeats", type=int, default=8)
    options = parser.parse_args()
    print(f"Errors are in percent. The last four columns count studies, of {options.repeats}.")
    for runs in options.runs:
        for number, (name, case) in enumerate(REFERENCE["cases"].items()):
            seeds = 1000 * number + np.arange(options.repeats)  # no two cases share their luck
            trials = pd.concat(trial(case, runs, seed) for seed in seeds.tolist())
            summary = trials.groupby("q", sort=False).agg(
                bias=("error", "mean"),
                standard_error=("error", "sem"),
                lowest=("error", "min"),
                value_held=("held", "sum"),
                percentile_held=("percentile", "sum"),
                warned_of_tail=("warned", "sum"),
                no_warning=("quiet", "sum"),
            )
            print(f"\n{name}, {runs} runs\n{summary.round(1).to_string()}", flush=True)


if __name__ == "__main__":
    main()
