"""The figures of one response's fatigue."""

from operator import itemgetter

import numpy as np
from matplotlib.axes import Axes

from environment.common.arrays import Array
from longterm.output.figures.drawing import annotate, figure
from longterm.output.figures.style import BLUE, ORANGE, RED
from longterm.output.model import Figure
from longterm.output.wording import Document

DECADES_SHOWN = 6
MOST_BARS = 20


def figures(response: Document, blocks: list[Document] | None) -> list[Figure | None]:
    others = sea_state_map, by_hs, by_height, by_length, by_direction, range_spectrum, by_range
    return [by_block(response, blocks) if blocks else None, *(each(response) for each in others)]


@figure("The damage by Hs and period", when=itemgetter("sea_states"))
def sea_state_map(axes: Axes, response: Document) -> None:
    states = response["sea_states"]
    shares, hs, period = (np.array(states[key]) for key in ("damage_shares", "hs_edges", "period_edges"))
    cells = axes.pcolormesh(period, hs, np.ma.masked_less(100 * shares, 0.05), cmap="YlOrRd", vmin=0)
    axes.figure.colorbar(cells, ax=axes, label="Share of the damage (%)")
    kind = states["period_kind"].capitalize()
    axes.set(xlabel=f"{kind} (s)", ylabel="Hs (m)", title="Which sea states do the damage")
    axes.set(xlim=_bulk(period, shares.sum(axis=0)), ylim=(0, _bulk(hs, shares.sum(axis=1))[1]))


def _bulk(edges: Array, shares: Array) -> tuple[float, float]:
    """The limits of the classes that matter, and of one more on each side."""
    first, last = np.flatnonzero(shares >= min(1e-3, shares.max()))[[0, -1]]
    return edges[max(first - 1, 0)], edges[min(last + 2, len(shares))]


@figure("The damage and the time by Hs", when=itemgetter("sea_states"))
def by_hs(axes: Axes, response: Document) -> None:
    states = response["sea_states"]
    edges, shares = np.array(states["hs_edges"]), np.sum(states["damage_shares"], axis=1)
    axes.stairs(100 * shares, edges, fill=True, color=RED, alpha=0.75, label="Damage")
    axes.stairs(100 * np.array(states["time_shares_by_hs"]), edges, color=BLUE, lw=1.6, label="Time")
    axes.set(xlabel="Hs (m)", ylabel="Share (%)", title="Damage and time by Hs", xlim=(0, _bulk(edges, shares)[1]))
    axes.legend()


@figure("The damage along the structure", when=itemgetter("by_height"))
def by_height(axes: Axes, response: Document) -> None:
    profile, worst = response["by_height"], response["yearly_damage"]["value"]
    axes.plot(profile["yearly_damage"], profile["z"], ".-", color=BLUE, markersize=3)
    axes.plot(worst, response["worst_place"]["z"], "o", color=RED, label="Worst place")
    if worst:
        axes.set(xscale="log", xlim=_damage_limits(profile, worst))
    annotate(axes, "Along the structure, in the worst direction", "Damage a year", "z (m)")


@figure("The damage along the line", when=itemgetter("by_length"))
def by_length(axes: Axes, response: Document) -> None:
    profile, worst = response["by_length"], response["yearly_damage"]["value"]
    axes.plot(profile["along"], profile["yearly_damage"], ".-", color=BLUE, markersize=3)
    axes.plot(response["worst_place"]["along"], worst, "o", color=RED, label="Worst place")
    if worst:
        axes.set(yscale="log", ylim=_damage_limits(profile, worst))
    annotate(axes, "Along the line, in the worst direction", "Length from the bottom end (m)", "Damage a year")


def _damage_limits(profile: Document, worst: float) -> tuple[float, float]:
    least = max(min(profile["yearly_damage"]), worst / 10**DECADES_SHOWN)
    return least / 2, 2 * worst


@figure("The damage by sea state")
def by_block(axes: Axes, response: Document, blocks: list[Document]) -> None:
    """Of a long list, those that do most."""
    damage = np.array(response["by_block"])
    shown = np.sort(np.argsort(-damage, kind="stable")[:MOST_BARS])
    forms = {True: "H {height:g} m, T {period:g} s", False: "Hs {hs:g} m, Tp {tp:g} s"}
    names = [forms["height" in blocks[at]].format(**blocks[at]) for at in shown]
    axes.barh(range(len(shown)), 100 * damage[shown] / (damage.sum() or 1.0), tick_label=names, color=RED, alpha=0.75)
    axes.tick_params(axis="y", labelsize=8)
    axes.set(xlabel="Share of the damage (%)", title="Which sea states do the damage", ylim=(len(shown) - 0.4, -0.6))


@figure("The damage by direction", when=itemgetter("by_direction"))
def by_direction(axes: Axes, response: Document) -> None:
    profile, z = response["by_direction"], response["worst_place"]["z"]
    axes.plot(profile["direction_deg"], profile["yearly_damage"], "o-", color=BLUE, markersize=4, clip_on=False)
    axes.set_xticks(np.arange(0, max(profile["direction_deg"]) + 23, 45))
    axes.set(xlabel="Direction, anticlockwise from x (deg)", ylabel="Damage a year", ylim=(0, None))
    axes.set_title("By direction" if z is None else f"By direction, at z = {z:.1f} m")
    if (along := response["worst_place"].get("along")) is not None:
        axes.set(xlabel="Direction round the pipe (deg)", title=f"By direction, {along:.1f} m along")


@figure("The long-term distribution of ranges", when=itemgetter("ranges"))
def range_spectrum(axes: Axes, response: Document) -> None:
    ranges, curve = response["ranges"], response["curve"]
    edges = curve["factor"] * np.array(ranges["edges"][:-1])
    exceeding = np.cumsum(ranges["cycles"][::-1])[::-1]
    total = ranges["yearly_cycles"]
    fewest = min(0.1, total / 1e3)
    if not ranges["weibull"]:  # nothing is drawn beyond the rarest range that was counted
        fewest = max(fewest, exceeding[exceeding > 0].min() / 3)
    axes.plot(exceeding, edges, color=BLUE, lw=2, label="Counted")
    if fit := ranges["weibull"]:
        counts = np.geomspace(fewest, total, 200)
        sizes = curve["factor"] * fit["scale"] * np.abs(np.log(total / counts)) ** (1 / fit["shape"])
        axes.plot(counts, sizes, "--", color=ORANGE, label=f"Weibull, shape {fit['shape']:.2f}")
    axes.set(xscale="log", xlim=(fewest, 2 * total), ylim=(0, 1.25 * edges[exceeding >= fewest].max()))
    label = f"Range ({curve['range_unit']})"
    annotate(axes, "The long-term distribution of ranges", "Cycles a year that exceed it", label)


@figure("The damage by range", when=itemgetter("ranges"))
def by_range(axes: Axes, response: Document) -> None:
    ranges, curve = response["ranges"], response["curve"]
    edges, shares = curve["factor"] * np.array(ranges["edges"]), np.array(ranges["damage_shares"])
    axes.plot(edges, 100 * np.r_[0, shares.cumsum()], color=RED, lw=2)
    top = 1.1 * edges[min(np.searchsorted(shares.cumsum(), 0.995) + 1, len(shares))]
    if curve["knee"] and curve["knee"] < top:
        axes.axvline(curve["knee"], color="grey", linestyle=":", label="The curve's knee")
        axes.legend(loc="lower right")
    axes.set(ylabel="Damage from smaller ranges (%)", title="Which ranges do the damage", xlim=(0, top), ylim=(0, 101))
    axes.set_xlabel(f"Range ({curve['range_unit']})", parse_math=False)
