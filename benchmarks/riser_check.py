"""The drilling riser's long-term values, beside importance sampling, which assumes no distribution.

python benchmarks/riser_check.py [--runs 20000] [--jobs N]
"""

import argparse
import tomllib

import longterm
from longterm.examples import FOLDER

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--runs", type=int, default=20_000)
parser.add_argument("--jobs", type=int)
options = parser.parse_args()

study = tomllib.loads((FOLDER / "drilling-riser" / "study.toml").read_text(encoding="utf-8"))
study["response"]["vessel"]["rao"] = FOLDER / "drilling-riser" / "semi_rao.csv"
study["analysis"]["sampling_runs"] = options.runs
results = longterm.run(study, jobs=options.jobs).to_dict()

print(f"{'response':16}{'q':>7}  {'surface':36}{f'sampling, {options.runs} runs':36}intervals meet")
for name, response in results["responses"].items():
    for level in response["levels"]:
        both = level["long_term"], level["methods"]["importance_sampling"]
        if both[1]["value"] is None:
            print(f"{name:16}{level['q']:7g}  too few runs")
            continue
        cells = ["{:.4g} ({:.4g} to {:.4g})".format(each["value"], *each["interval"]) for each in both]
        meet = max(each["interval"][0] for each in both) <= min(each["interval"][1] for each in both)
        print(f"{name:16}{level['q']:7g}  {cells[0]:36}{cells[1]:36}{'yes' if meet else 'no'}")
print(*results["warnings"], sep="\n")
