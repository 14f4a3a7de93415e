"""What `pipe` prints."""

from math import ceil

from longterm.output.model import Table, View, failures
from longterm.output.utilisation import Utilisation, check_utilisations
from longterm.output.wording import Document, digits

CHECKS = {
    "combined_loading": "Combined loading",
    "burst": "Burst",
    "collapse": "Collapse",
    "api_stress": "API stress",
}


def summary(document: Document) -> View:
    utilisations, least = document["utilisations"], document["least_wall"]
    failed = check_utilisations(Utilisation(f"{name} utilisation", value) for name, value in utilisations.items())
    rows = [(CHECKS[name], f"{value:.4f}", "fails" if value > 1 else "passes") for name, value in utilisations.items()]
    results = {
        "Least wall": f"{ceil(least * 1e5 - 1e-4) / 100:.2f} mm, rounded up" if least else "none",
        "Governing check": CHECKS[document["governing_check"]],
        "Von Mises stress": f"{digits(document['von_mises_stress'] / 1e6)} MPa, with no load factors",
    }
    blocks = [
        Table([f"With a wall of {1e3 * document['pipe']['wall']:.2f} mm", "Utilisation", ""], rows),
        Table.of_pairs(results | document["conventions"], bold_rows=1),
    ]
    return View(document, [*failures(failed), *blocks])
