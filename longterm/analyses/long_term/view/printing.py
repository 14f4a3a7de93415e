"""What `run` and `plan` print."""

from longterm.analyses.long_term.view import design_methods as design_wording
from longterm.analyses.long_term.view import responses as response_wording
from longterm.output import wording
from longterm.output.terminal import paragraph, say, show_conventions, table
from longterm.output.wording import Document, Shown


def show_results(results: Document) -> None:
    if results["title"]:
        say(results["title"] + "\n")
    for name, response in results["responses"].items():
        shown = Shown.for_response(response)
        header = [shown.label(wording.response_name(name, response)), *map(wording.level_name, response["levels"])]
        rows, others = response_wording.summary_rows(response), design_wording.summary_rows(response)
        for first in range(1, len(header), 2):  # two levels fit in 80 columns
            part = [[row[0], *row[first : first + 2]] for row in (header, *rows)]
            table(part[0], part[1:], bold_rows=2)
            if others:
                table(["", "", ""][: len(part[0])], ([row[0], *row[first : first + 2]] for row in others))
        if states := response_wording.state_rows(response, shown, intervals=False):
            table(states[0], states[1:])
        for level in response["levels"]:
            if advice := response_wording.advice(level, shown):
                paragraph(f"At q = {level['q']:.3g}: {advice}\n")
    show_conventions(results)
    paragraph(wording.interval_note(results))
    if note := design_wording.note(results):
        paragraph(f"{note} A number after × is the ratio to the long-term value.")


def show_plan(plan: Document) -> None:
    say(f"{plan['table']}: {plan['finished']} runs finished, {plan['failed']} failed, {plan['waiting']} waiting.")
    if not plan["added"]:
        return say(f"No run was added: {plan['reason']}. --runs N adds some all the same.")
    say(
        f"Added {len(plan['added'])} runs. Make them and fill in their results. Then use `longterm run`, or plan again."
    )
    if plan["half_width"]:
        say(
            f"The widest interval from the runs is ±{plan['half_width']:.1%} now, and should become about "
            f"±{plan['expected_half_width']:.1%}."
        )
    return None
