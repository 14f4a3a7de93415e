"""The fatigue report as one HTML file that needs no network."""

from longterm.analyses.fatigue import plots as fatigue_plots
from longterm.analyses.fatigue import view as wording
from longterm.output.page import image_of, page_of
from longterm.output.wording import Document

_PLOTS = (
    ("sea_states", "The damage by Hs and period", fatigue_plots.sea_state_map),
    ("sea_states", "The damage and the time by Hs", fatigue_plots.by_hs),
    ("by_height", "The damage along the structure", fatigue_plots.by_height),
    ("by_length", "The damage along the line", fatigue_plots.by_length),
    ("by_direction", "The damage by direction", fatigue_plots.by_direction),
    ("ranges", "The long-term distribution of ranges", fatigue_plots.range_spectrum),
    ("ranges", "The damage by range", fatigue_plots.by_range),
)


def render(document: Document) -> str:
    blocks = document["climate"]["blocks"]
    responses = [
        {
            "name": name,
            "rows": list(wording.answer_rows(response).items()),
            "plots": [
                *([image_of("The damage by sea state", fatigue_plots.by_block, response, blocks)] if blocks else []),
                *(image_of(words, draw, response) for needs, words, draw in _PLOTS if response[needs]),
            ],
        }
        for name, response in document["responses"].items()
    ]
    return page_of(
        "fatigue.html.j2",
        results=document,
        responses=responses,
        note=wording.note(document),
        inputs=wording.climate_rows(document["climate"]) | document["conventions"],
    )
