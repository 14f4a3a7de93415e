"""Stands in for your solver: fills in the runs in runs.csv that have no results yet. Its formulas are made up."""

import csv
import math
import random
from pathlib import Path


def extremes(hs: float, tp: float, seed: int) -> dict[str, float]:
    """The largest moment and the least tension in three hours. The moment has a resonance at 12 s."""
    rng = random.Random(seed)
    first, second = (-math.log(-math.log(rng.random())) for _ in range(2))
    moment = 3e5 * hs * (1 + 0.8 * math.exp(-(((tp - 12) / 2) ** 2))) * (1 + 0.07 * first)
    tension = 3e6 - 3e5 * hs / math.sqrt(tp) * (1 + 0.06 * second)
    return {"moment": moment, "tension": tension}


def main() -> None:
    table = Path(__file__).with_name("runs.csv")
    rows = list(csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines()))
    waiting = [row for row in rows if not (row["moment"] or row["tension"])]
    for row in waiting:
        results = extremes(float(row["hs"]), float(row["tp"]), int(row["seed"]))
        row.update({name: f"{value:.0f}" for name, value in results.items()})
    filled = table.with_suffix(".new")
    with filled.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    filled.replace(table)
    print(f"Made {len(waiting)} runs.")


if __name__ == "__main__":
    main()
